import { checkInteger, checkObject, checkOneOf, invalidArgument } from '../errors';
import {
  axesNamed,
  axesOf,
  type Axis,
  type AxisName,
  axisNamed,
  countOf,
  type CubeMessage,
} from './axes';
import {
  copySamples,
  type Measure,
  measureSamples,
  reduceSamples,
  type Reduction,
} from './kernels';

/** The bins from `start` up to but not including `end`, `step` apart. */
export interface BinRange {
  start?: number;
  end?: number;
  step?: number;
}

export interface MeasureOptions {
  /** An array to write to. The result is the part of it that was written. */
  into?: Float32Array;
  /** The value for lost samples, such as NaN. By default they are measured like any other. */
  lost?: number;
}

export interface ReduceOptions {
  /** What is summed or compared; the default is `magnitude`. `dB` reduces power, then converts. */
  measure?: 'magnitude' | 'power' | 'dB';
  into?: Float32Array;
}

export interface RangeDopplerOptions extends ReduceOptions {
  /** How the other axes are combined. The default is `sum`. */
  reduce?: 'sum' | 'max';
}

/** What is left of a cube once some axes are reduced. */
export interface ReducedCube {
  /** Row-major over `axes`. */
  data: Float32Array;
  axes: Axis[];
  /** Lost samples, which took no part. */
  lost: number;
}

export interface RangeDopplerMap {
  /** Row-major: a row for each range bin, a column for each Doppler bin. */
  data: Float32Array;
  rows: number;
  columns: number;
  range: Axis;
  doppler: Axis;
  /** Lost samples, which took no part. */
  lost: number;
}

/** The samples of a RadarCube message, in place. Results are row-major over `axes`. */
export class CubeView {
  /** Outermost first. */
  readonly axes: readonly Axis[];
  /** The message's own array. Each complex sample is a real, then an imaginary part. */
  readonly data: Int16Array;
  /** Where this view's first sample is in `data`. */
  readonly offset: number;
  readonly complex: boolean;

  private constructor(data: Int16Array, offset: number, complex: boolean, axes: readonly Axis[]) {
    this.axes = axes;
    this.data = data;
    this.offset = offset;
    this.complex = complex;
  }

  /** @internal */
  static of(message: CubeMessage): CubeView {
    const axes = axesOf(message);
    return new CubeView(message.cube, 0, message.is_complex, axes);
  }

  /** The size of each axis. A complex sample counts once. */
  get shape(): number[] {
    return this.axes.map((axis) => axis.size);
  }

  /** The number of samples. */
  get length(): number {
    return countOf(this.axes);
  }

  axis(name: AxisName): Axis {
    return axisNamed(this.axes, name);
  }

  /** One sample, given a bin on every axis. `im` is 0 in a real cube. */
  at(bins: Partial<Record<AxisName, number>>): { re: number; im: number } {
    const { axes, offset } = this.slice(bins);
    if (axes[0]) throw invalidArgument(axes[0].name, 'a bin number', bins[axes[0].name]);
    return { re: this.data[offset]!, im: this.complex ? this.data[offset + 1]! : 0 };
  }

  /** A part of the cube, with no copy. A number picks one bin and drops the axis. */
  slice(selection: Partial<Record<AxisName, number | BinRange>>): CubeView {
    checkObject('selection', selection);
    for (const name of Object.keys(selection)) axisNamed(this.axes, name);

    let { offset } = this;
    const axes = this.axes.flatMap((axis) => {
      const { name, size, stride, scale } = axis;
      const bins = selection[name];
      if (bins === undefined) return axis;
      if (typeof bins !== 'object' || Array.isArray(bins)) {
        offset += checkInteger(name, bins, 0, size - 1) * stride;
        return [];
      }
      checkObject(name, bins, 'a bin number or a range');
      const start = checkInteger(`${name}.start`, bins.start ?? 0, 0, size);
      const end = checkInteger(`${name}.end`, bins.end ?? size, start, size);
      const step = Math.min(checkInteger(`${name}.step`, bins.step ?? 1, 1), Math.max(size, 1));
      if (start < end) offset += start * stride;
      return {
        name,
        size: Math.ceil((end - start) / step),
        start: axis.start + start * scale,
        scale: scale * step,
        stride: stride * step,
      };
    });
    return new CubeView(this.data, offset, this.complex, axes);
  }

  /** The same samples with the axes in another order, with no copy. */
  transpose(order: readonly AxisName[]): CubeView {
    const axes = axesNamed(this.axes, order);
    if (axes.length < this.axes.length)
      throw invalidArgument('order', 'a list of every axis', order);
    return new CubeView(this.data, this.offset, this.complex, axes);
  }

  /** √(re² + im²) of each sample. */
  magnitude(options?: MeasureOptions): Float32Array {
    return this.#measure('magnitude', options);
  }

  /** re² + im² of each sample. */
  power(options?: MeasureOptions): Float32Array {
    return this.#measure('power', options);
  }

  /** 10·log₁₀ of each sample's power; -Infinity for a zero. */
  decibels(options?: MeasureOptions): Float32Array {
    return this.#measure('dB', options);
  }

  /** The angle of each sample, in radians from -π to π. */
  phase(options?: MeasureOptions): Float32Array {
    return this.#measure('phase', options);
  }

  /** Every real and imaginary part, for a model: v, or with `signedLog`, sign(v)·ln(1 + |v|). */
  toFloat32(options: { signedLog?: boolean; into?: Float32Array } = {}): Float32Array {
    checkObject('options', options);
    const { data, offset } = this;
    const parts: Axis = { name: 'axis-1', size: 2, start: 0, scale: 1, stride: 1 };
    const axes = this.complex ? [...this.axes, parts] : this.axes;
    const measure = options.signedLog ? 'signedLog' : 'value';
    return measureSamples({ data, offset, complex: false, axes }, measure, options.into);
  }

  /** A dense copy of the samples, in the order of this view's axes. */
  toInt16(options: { into?: Int16Array } = {}): Int16Array {
    checkObject('options', options);
    return copySamples(this, options.into);
  }

  /** Sums over the named axes, leaving out lost samples. */
  sum(over: readonly AxisName[], options?: ReduceOptions): ReducedCube {
    return this.#reduce(this.#without(over), 'sum', options);
  }

  /** The greatest value over the named axes, leaving out lost samples. */
  max(over: readonly AxisName[], options?: ReduceOptions): ReducedCube {
    return this.#reduce(this.#without(over), 'max', options);
  }

  /** How many samples the sensor marked as lost: the pair (32767, 32767). */
  countLost(): number {
    return this.#reduce([], 'max', { measure: 'power' }).lost;
  }

  /** Reduces every axis but range and Doppler. By default it sums magnitudes. */
  rangeDoppler(options: RangeDopplerOptions = {}): RangeDopplerMap {
    checkObject('options', options);
    const reduction = checkOneOf('reduce', options.reduce ?? 'sum', ['sum', 'max']);
    const kept = [this.axis('range'), this.axis('doppler')];
    const { data, axes, lost } = this.#reduce(kept, reduction, options);
    const [range, doppler] = axes as [Axis, Axis];
    return { data, rows: range.size, columns: doppler.size, range, doppler, lost };
  }

  #measure(measure: Measure, options: MeasureOptions = {}): Float32Array {
    checkObject('options', options);
    const { into, lost } = options;
    if (lost !== undefined && typeof lost !== 'number')
      throw invalidArgument('lost', 'a number', lost);
    return measureSamples(this, measure, into, lost);
  }

  #without(names: readonly AxisName[]): Axis[] {
    const reduced = axesNamed(this.axes, names);
    return this.axes.filter((axis) => !reduced.includes(axis));
  }

  #reduce(kept: Axis[], reduction: Reduction, options: ReduceOptions = {}): ReducedCube {
    checkObject('options', options);
    const measure = checkOneOf('measure', options.measure ?? 'magnitude', [
      'magnitude',
      'power',
      'dB',
    ]);
    const { data, lost } = reduceSamples(this, kept, measure, reduction, options.into);
    const axes = kept.map((axis, i) => ({ ...axis, stride: countOf(kept.slice(i + 1)) }));
    return { data, axes, lost };
  }
}

/** Checks a RadarCube message and gives access to its samples by axis name, with no copy. */
export function radarCube(message: CubeMessage): CubeView {
  return CubeView.of(message);
}
