import { type Cloud, decodePoints, encodePoints } from '../points';
import { sizeOf, TYPE_NAMES } from '../points/types';

/** Binary PCD 0.7, with every field and every point. */
export function toPcd(cloud: Cloud): Uint8Array {
  const { count: points, columns } = decodePoints(cloud);
  const counts = Object.fromEntries(cloud.fields.map(({ name, count }) => [name, count || 1]));
  const { fields, data, width, height } = encodePoints(columns, {
    counts,
    height: points ? cloud.height : 1,
  });
  const line = (word: string, of: (field: (typeof fields)[number]) => string | number): string =>
    `${word} ${fields.map(of).join(' ')}`;
  const header = [
    'VERSION 0.7',
    // A name must not be able to break the line or start another.
    line('FIELDS', ({ name }) => name.replace(/[^!-~]/g, '_') || 'unnamed'),
    line('SIZE', ({ datatype }) => sizeOf(datatype - 1)),
    line('TYPE', ({ datatype }) => TYPE_NAMES[datatype - 1]![0]!.toUpperCase()),
    line('COUNT', ({ count }) => count),
    `WIDTH ${width}`,
    `HEIGHT ${height}`,
    'VIEWPOINT 0 0 0 1 0 0 0',
    `POINTS ${points}`,
    'DATA binary\n',
  ];
  return Buffer.concat([Buffer.from(header.join('\n')), data]);
}
