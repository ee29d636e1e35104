import { checkObject } from '../../errors';
import type { sensor_msgs, std_msgs } from '../../msgs';
import { type Cloud, decodePoints, encodePoints, type PointFilters } from '../../points';

/** Metres and metres a second; forward, left and up from the radar. */
export interface RadarPoints {
  x: Float32Array;
  y: Float32Array;
  z: Float32Array;
  radar_relative_radial_velocity: Float32Array;
  /** dB. */
  signal_to_noise_ratio: Float32Array;
  /** NaN where the radar does not know, and throughout if it does not send the field. */
  ground_relative_radial_velocity: Float32Array;
}

const ALWAYS = ['x', 'y', 'z', 'radar_relative_radial_velocity', 'signal_to_noise_ratio'] as const;
const GROUND = 'ground_relative_radial_velocity';

const unknown = (count: number): Float32Array => new Float32Array(count).fill(NaN);

/** Reads a radar cloud by the names of its fields, whatever their order. */
export function decodeRadarPoints(
  cloud: Cloud,
  filters: PointFilters = {},
): { count: number; columns: RadarPoints } {
  const { count, columns } = decodePoints(cloud, {
    ...filters,
    fields: ALWAYS,
    optional: [GROUND],
    as: 'float32',
  });
  return { count, columns: { ...columns, [GROUND]: columns[GROUND] ?? unknown(count) } };
}

/** A cloud in the 24-byte layout of Provizio's library. */
export function encodeRadarPoints(
  points: Omit<RadarPoints, typeof GROUND> & Partial<RadarPoints>,
  header?: std_msgs.Header,
): sensor_msgs.PointCloud2 {
  checkObject('points', points);
  for (const name of ALWAYS) checkObject(`points.${name}`, points[name], 'a Float32Array');
  const columns = Object.fromEntries(ALWAYS.map((name) => [name, points[name]]));
  return encodePoints(
    { ...columns, [GROUND]: points[GROUND] ?? unknown(points.x.length) },
    { header },
  );
}
