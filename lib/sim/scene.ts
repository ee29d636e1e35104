import type { builtin_interfaces } from '../msgs';

/** Metres from the sensors: forward, left, up. */
export type Point = readonly [x: number, y: number, z: number];
export type Colour = readonly [y: number, u: number, v: number];

/** A box that stands on the ground. */
export interface Actor {
  name: string;
  min: Point;
  max: Point;
  /** To the middle of its footprint, as the radar reports it. */
  range: number;
  /** Metres a second, positive away from the sensors. */
  radialSpeed: number;
  /** Radians, positive to the left. */
  azimuth: number;
  colour: Colour;
  reflectivity: number;
}

export const GROUND = -1.5;

interface Script extends Pick<Actor, 'name' | 'colour' | 'reflectivity'> {
  size: Point;
  centre: readonly [x: number, y: number];
  swing: readonly [x: number, y: number];
  /** Seconds to go there and back. */
  period: number;
}

/** Each keeps to its own bearings and ranges, so that none ever hides another from any sensor. */
// prettier-ignore
const SCRIPTS: readonly Script[] = [
  { name: 'pedestrian', size: [0.5, 0.6, 1.8], centre: [8, -3], swing: [1, 0.8], period: 6, colour: [188, 42, 160], reflectivity: 120 },
  { name: 'cyclist', size: [1.8, 0.7, 1.7], centre: [16, 5], swing: [3, 0], period: 5, colour: [110, 184, 76], reflectivity: 170 },
  { name: 'car', size: [4.4, 1.9, 1.6], centre: [34, 0], swing: [9, 0.8], period: 8, colour: [84, 108, 208], reflectivity: 240 },
];

/** The truth at a moment. Everything the simulator sends follows from a message's stamp alone. */
export function actorsAt({ sec, nanosec }: builtin_interfaces.Time): Actor[] {
  return SCRIPTS.map(({ size, centre, swing, period, ...looks }) => {
    const rate = (2 * Math.PI) / period;
    const phase = rate * ((sec % period) + nanosec / 1e9);
    const x = centre[0] + swing[0] * Math.sin(phase);
    const y = centre[1] + swing[1] * Math.sin(phase);
    const range = Math.hypot(x, y);
    return {
      ...looks,
      min: [x - size[0] / 2, y - size[1] / 2, GROUND],
      max: [x + size[0] / 2, y + size[1] / 2, GROUND + size[2]],
      range,
      radialSpeed: ((x * swing[0] + y * swing[1]) * rate * Math.cos(phase)) / range,
      azimuth: Math.atan2(y, x),
    };
  });
}
