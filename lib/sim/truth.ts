// Each check returns what differs from the scene: nothing, if the data was read rightly.
import type { Frame } from '../frames';
import type { builtin_interfaces } from '../msgs';
import type { RangeDopplerMap } from '../radar';
import { outlineOf } from './camera';
import { actorsAt } from './scene';

type Time = builtin_interfaces.Time;

/** Each actor's colour must reach its outline's corners, and stop there. */
export function checkFrame(frame: Frame, stamp: Time): string[] {
  const { data, stride } = frame.planes[0];
  return actorsAt(stamp).flatMap((actor) => {
    const covers = (column: number, row: number): boolean => {
      const at = row * stride + 2 * column;
      return [data[at], data[at + 1], data[at + 3]].every((value, i) => value === actor.colour[i]);
    };
    const { left, right, top, bottom } = outlineOf(actor);
    const inside = covers(left, top) && covers(right - 2, bottom - 1);
    const outside = covers(left - 2, top) || covers(left, top - 1) || covers(right, bottom - 1);
    return inside && !outside ? [] : `the ${actor.name} is not at (${left}, ${top}) in the frame`;
  });
}

/** Each actor must be hit, and every point with its reflectivity must lie on it. */
export function checkCloud(
  { x, y, z, reflect }: Record<'x' | 'y' | 'z' | 'reflect', ArrayLike<number>>,
  stamp: Time,
): string[] {
  const tolerance = 1e-4;
  return actorsAt(stamp).flatMap(({ name, min, max, reflectivity }) => {
    let hits = 0;
    for (let i = 0; i < reflect.length; i++) {
      if (reflect[i] !== reflectivity) continue;
      const point = [x[i]!, y[i]!, z[i]!];
      if (
        !point.every(
          (value, axis) => value >= min[axis]! - tolerance && value <= max[axis]! + tolerance,
        )
      ) {
        return `lidar point ${i} is off the ${name}`;
      }
      hits++;
    }
    return hits > 0 ? [] : `the lidar missed the ${name}`;
  });
}

/** The strongest cell within two metres of each actor must be within a bin of its range and speed. */
export function checkMap(
  { data, columns, range, doppler }: RangeDopplerMap,
  stamp: Time,
): string[] {
  return actorsAt(stamp).flatMap((actor) => {
    const cellAt = (metres: number): number =>
      Math.round((metres - range.start) / range.scale) * columns;
    let peak = cellAt(actor.range - 2);
    for (let cell = peak; cell < cellAt(actor.range + 2); cell++)
      if (data[cell]! > data[peak]!) peak = cell;
    const metres = range.start + Math.floor(peak / columns) * range.scale;
    const speed = doppler.start + (peak % columns) * doppler.scale;
    const found =
      Math.abs(metres - actor.range) <= range.scale &&
      Math.abs(speed - actor.radialSpeed) <= doppler.scale;
    return found
      ? []
      : `the radar has the ${actor.name} at ${metres.toFixed(2)} m and ${speed.toFixed(2)} m/s`;
  });
}
