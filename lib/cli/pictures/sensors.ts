import { type Cloud, decodePoints } from '../../points';
import { type Axis, type CubeMessage, radarCube } from '../../radar';
import type { Picture } from './canvas';
import { Plot, type Scale } from './plot';

/** The values at these fractions of the way through, in order. Zeros if there are none. */
function quantiles(values: Float32Array, ...fractions: number[]): number[] {
  const sorted = values.filter(Number.isFinite).sort();
  return fractions.map((fraction) => sorted[Math.floor(fraction * (sorted.length - 1))] ?? 0);
}

/** From above, with forward up and colour for height. A few strays do not set the scale. */
export function drawCloud(cloud: Cloud): Picture {
  const options = { fields: ['x', 'y', 'z'], as: 'float32', finite: true, nonZero: true } as const;
  const { x, y, z } = decodePoints(cloud, options).columns;
  const [reach = 0] = quantiles(
    x.map((forward, i) => Math.max(Math.abs(forward), Math.abs(y[i]!))),
    0.995,
  );
  const edge = 1.05 * reach || 1;
  const [low = 0, high = 0] = quantiles(z, 0.01, 0.99);
  const height = Math.max(high - low, 0.5);

  const plot = new Plot(
    { label: 'left (m)', from: edge, to: -edge },
    { label: 'forward (m)', from: -edge, to: edge },
    // The ground starts a little way up the ramp, where it shows against the background.
    { label: 'z (m)', from: low - height / 5, to: low + height },
  );
  const lowestFirst = Uint32Array.from(z.keys()).sort((a, b) => z[a]! - z[b]!);
  for (const i of lowestFirst) plot.dot(y[i]!, x[i]!, z[i]!);
  return plot;
}

function scaleOf(label: string, { start, scale, size }: Axis): Scale {
  return { label, from: start - scale / 2, to: start + (size - 0.5) * scale };
}

/** Power in dB, from the noise floor to the strongest cell. */
export function drawRangeDoppler(message: CubeMessage): Picture {
  const { data, rows, columns, range, doppler } = radarCube(message).rangeDoppler({
    measure: 'dB',
  });
  const [floor = 0, peak = 0] = quantiles(data, 0.2, 1);
  const plot = new Plot(scaleOf('speed (m/s)', doppler), scaleOf('range (m)', range), {
    label: 'dB',
    from: floor,
    to: Math.max(peak, floor + 10),
  });
  plot.shade(
    (right, up) => data[Math.floor(up * rows) * columns + Math.floor(right * columns)] ?? floor,
  );
  return plot;
}
