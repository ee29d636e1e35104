import { addon } from '../addon';
import { head, outputFor } from '../compute/outputs';
import { parameters } from '../compute/parameters';
import { checkObject, checkOneOf, describe } from '../errors';
import { own, setOwn } from '../records';
import { checkCloud, chooseFields, type Cloud } from './layout';
import { type Output, planFor } from './plan';
import { type PointFilters, sieveOf } from './sieve';
import { type Column, type ColumnType, type ColumnTypes, TYPE_ARRAYS, TYPE_NAMES } from './types';

export interface CloudOptions extends PointFilters {
  /** Overrides the cloud's `is_bigendian`, for producers that set it wrongly. */
  bigEndian?: boolean;
}

export interface PointOptions extends CloudOptions {
  /** The fields to read. The default is all of them, unless `optional` is given. */
  fields?: readonly string[];
  /** Fields to read as well if the cloud has them. */
  optional?: readonly string[];
  /** Converts every column, or the named ones. Integers round toward zero and saturate. */
  as?: ColumnType | Readonly<Record<string, ColumnType>>;
  /** Arrays to write to, by field name, each with room for every point of the cloud. */
  into?: Readonly<Record<string, Column | undefined>>;
}

type Names<List> = List extends readonly (infer Name extends string)[] ? Name : never;

/** The array that the options make of one field: by `as`, else by `into`, else any column. */
type ColumnOf<Options, Name> = Options extends { as: infer Type extends ColumnType }
  ? ColumnTypes[Type]
  : Options extends { as: Record<Name & string, infer Type extends ColumnType> }
    ? ColumnTypes[Type]
    : Options extends { into: Record<Name & string, infer Given extends Column> }
      ? Given
      : Column;

export type Columns<Options extends PointOptions> = Options extends
  { fields: unknown } | { optional: unknown }
  ? { [Name in Names<Options['fields']>]: ColumnOf<Options, Name> } & {
      [Name in Names<Options['optional']>]?: ColumnOf<Options, Name>;
    }
  : Record<string, Options extends { as: ColumnType } ? ColumnTypes[Options['as']] : Column>;

export interface DecodedPoints<Options extends PointOptions = PointOptions> {
  /** The number of points, after filtering. */
  count: number;
  /** One array a field, in row-major order. A field of n values holds n for each point. */
  columns: Columns<Options>;
}

export interface InterleaveOptions<Type extends ColumnType = ColumnType> extends CloudOptions {
  /** The default is x, y, z. */
  fields?: readonly string[];
  /** The default is `float32`. */
  as?: Type;
  /** An array with room for every point of the cloud. */
  into?: ColumnTypes[NoInfer<Type>];
}

export interface InterleavedPoints<Type extends ColumnType = ColumnType> {
  count: number;
  /** Values a point. */
  stride: number;
  data: ColumnTypes[Type];
}

/** Reads the fields of a PointCloud2 into one typed array each, in one pass over its data. */
export function decodePoints<const Options extends PointOptions = PointOptions>(
  cloud: Cloud,
  options?: Options,
): DecodedPoints<Options>;
export function decodePoints(cloud: Cloud, options: PointOptions = {}): DecodedPoints {
  checkObject('options', options);
  const rowStep = checkCloud(cloud);
  const { as, into = NO_ARRAYS } = options;
  if (typeof as === 'object') checkObject('as', as);
  checkObject('into', into, 'an object of typed arrays');

  const outputs = chooseFields(cloud, options.fields, options.optional).map((field) => {
    const type = typeof as === 'object' ? own(as, field.name) : as;
    return { field, type: type === undefined ? field.type : typeNamed(type) };
  });
  const points = cloud.width * cloud.height;
  const arrays = outputs.map(({ field, type }) =>
    arrayFor(type, points * field.count, own(into, field.name), field.name),
  );
  const count = run(cloud, rowStep, outputs, false, options, arrays);

  const columns: Record<string, Column> = {};
  outputs.forEach(({ field }, i) =>
    setOwn(columns, field.name, trim(arrays[i]!, count * field.count)),
  );
  return { count, columns };
}

/** Reads fields into one array of whole points (x, y, z, x, y, z, ...), as a GPU or a model wants. */
export function interleavePoints<Type extends ColumnType = 'float32'>(
  cloud: Cloud,
  options?: InterleaveOptions<Type>,
): InterleavedPoints<Type>;
export function interleavePoints(cloud: Cloud, options: InterleaveOptions = {}): InterleavedPoints {
  checkObject('options', options);
  const rowStep = checkCloud(cloud);
  const type = typeNamed(options.as ?? 'float32');
  const fields = chooseFields(cloud, options.fields ?? ['x', 'y', 'z']);
  const stride = fields.reduce((sum, field) => sum + field.count, 0);

  const array = arrayFor(type, cloud.width * cloud.height * stride, options.into);
  const outputs = fields.map((field) => ({ field, type }));
  const count = run(cloud, rowStep, outputs, true, options, [array]);
  return { count, stride, data: trim(array, count * stride) };
}

function run(
  cloud: Cloud,
  rowStep: number,
  outputs: Output[],
  interleaved: boolean,
  options: CloudOptions,
  arrays: Column[],
): number {
  const sieve = sieveOf(options);
  const { width, height } = cloud;
  if (width * height === 0) return 0;
  const bigEndian = options.bigEndian ?? cloud.is_bigendian;
  const plan = planFor(cloud, outputs, { bigEndian, interleaved, sifted: sieve[0] !== 0 });
  const { data } = cloud;
  return addon().decodePoints(
    plan,
    parameters([width, height, rowStep, ...sieve]),
    data,
    ...arrays,
  );
}

function typeNamed(name: unknown): number {
  return TYPE_NAMES.indexOf(checkOneOf('as', name, TYPE_NAMES));
}

const NO_ARRAYS = {};

/** The array behind each trimmed result, so that passing the result as `into` gets its room back. */
const untrimmed = new WeakMap<object, Column>();

function arrayFor(type: number, length: number, into?: Column, field?: string): Column {
  const array = into && (untrimmed.get(into) ?? into);
  const Type = TYPE_ARRAYS[type]!;
  if (array instanceof Type && array.length >= length) return array;
  return outputFor(Type, length, array, field === undefined ? 'into' : `into[${describe(field)}]`);
}

function trim(array: Column, length: number): Column {
  const trimmed = head(array, length);
  if (trimmed !== array) untrimmed.set(trimmed, array);
  return trimmed;
}
