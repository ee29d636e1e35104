export {
  type Columns,
  type DecodedPoints,
  type PointOptions,
  decodePoints,
  type InterleavedPoints,
  type InterleaveOptions,
  interleavePoints,
  type CloudOptions,
} from './decode';
export type { Cloud } from './layout';
export type { Bounds, PointFilters } from './sieve';
export type { Column, ColumnType, ColumnTypes } from './types';
