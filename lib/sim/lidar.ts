import { sensor_msgs, type std_msgs } from '../msgs';
import { type Actor, actorsAt, GROUND } from './scene';

const RINGS = 64;
const COLUMNS = 1024;
const LOWEST = (-20 * Math.PI) / 180;
const HIGHEST = (4 * Math.PI) / 180;
const STEP = 13;

/** The scene stands in a yard, so every ray returns. */
const YARD = { halfLength: 50, halfWidth: 14 };
const GROUND_REFLECTIVITY = 20;
const WALL_REFLECTIVITY = 60;

const { FLOAT32, UINT8 } = sensor_msgs.PointField;
const FIELDS = [
  { name: 'x', offset: 0, datatype: FLOAT32, count: 1 },
  { name: 'y', offset: 4, datatype: FLOAT32, count: 1 },
  { name: 'z', offset: 8, datatype: FLOAT32, count: 1 },
  { name: 'reflect', offset: 12, datatype: UINT8, count: 1 },
];

/** The stretch of ground, along a bearing, that an actor covers. Empty if `enter > leave`. */
function crossing({ min, max }: Actor, cos: number, sin: number): { enter: number; leave: number } {
  const [x0, x1, y0, y1] = [min[0] / cos, max[0] / cos, min[1] / sin, max[1] / sin];
  return {
    enter: Math.max(Math.min(x0, x1), Math.min(y0, y1), 0),
    leave: Math.min(Math.max(x0, x1), Math.max(y0, y1)),
  };
}

/** Casts a ray for each ring and column, in the packed 13-byte layout of EdgeFirst's lidar. */
export function scanLidar(header: std_msgs.Header): sensor_msgs.PointCloud2 {
  const actors = actorsAt(header.stamp);
  const slopes = Float64Array.from({ length: RINGS }, (_, ring) =>
    Math.tan(LOWEST + ((HIGHEST - LOWEST) * ring) / (RINGS - 1)),
  );
  const data = new Uint8Array(RINGS * COLUMNS * STEP);
  const view = new DataView(data.buffer);

  for (let column = 0; column < COLUMNS; column++) {
    const bearing = (2 * Math.PI * (column + 0.5)) / COLUMNS;
    const [cos, sin] = [Math.cos(bearing), Math.sin(bearing)];
    const wall = Math.min(YARD.halfLength / Math.abs(cos), YARD.halfWidth / Math.abs(sin));
    const ahead = actors
      .map((actor) => ({ actor, ...crossing(actor, cos, sin) }))
      .find(({ enter, leave }) => enter <= leave);

    for (let ring = 0; ring < RINGS; ring++) {
      const slope = slopes[ring]!;
      let distance = slope < 0 ? Math.min(GROUND / slope, wall) : wall;
      let reflectivity = distance < wall ? GROUND_REFLECTIVITY : WALL_REFLECTIVITY;
      if (ahead && ahead.enter < distance && ahead.enter * slope <= ahead.actor.max[2]) {
        distance = ahead.enter;
        reflectivity = ahead.actor.reflectivity;
      }
      const at = (column * RINGS + ring) * STEP;
      view.setFloat32(at, distance * cos, true);
      view.setFloat32(at + 4, distance * sin, true);
      view.setFloat32(at + 8, distance * slope, true);
      view.setUint8(at + 12, reflectivity);
    }
  }
  return {
    header,
    height: 1,
    width: RINGS * COLUMNS,
    fields: FIELDS,
    is_bigendian: false,
    point_step: STEP,
    row_step: data.length,
    data,
    is_dense: true,
  };
}
