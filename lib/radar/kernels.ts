import { addon } from '../addon';
import { head, outputFor } from '../compute/outputs';
import { parameters } from '../compute/parameters';
import { type Axis, countOf } from './axes';

/** A strided view of samples. */
export interface Samples {
  readonly data: Int16Array;
  /** Where the first sample is in `data`. */
  readonly offset: number;
  readonly complex: boolean;
  readonly axes: readonly Axis[];
}

/** Both in the order of the core's enums. */
const MEASURES = ['magnitude', 'power', 'dB', 'phase', 'value', 'signedLog'] as const;
const REDUCTIONS = ['sum', 'max'] as const;

export type Measure = (typeof MEASURES)[number];
export type Reduction = (typeof REDUCTIONS)[number];

/** Describes the view to the core, with an output that is row-major over `kept`. */
function job(samples: Samples, kept: readonly Axis[], ...values: number[]): Float64Array {
  const parts = samples.complex ? 2 : 1;
  values.push(samples.offset, parts - 1);
  for (const axis of samples.axes) {
    const position = kept.indexOf(axis);
    values.push(
      axis.size,
      axis.stride / parts,
      position < 0 ? 0 : countOf(kept.slice(position + 1)),
    );
  }
  return parameters(values);
}

export function measureSamples(
  samples: Samples,
  measure: Measure,
  into: unknown,
  lost?: number,
): Float32Array {
  const length = countOf(samples.axes);
  const out = outputFor(Float32Array, length, into);
  const values = job(
    samples,
    samples.axes,
    MEASURES.indexOf(measure),
    +(lost !== undefined),
    lost ?? 0,
  );
  addon().measureCube(values, samples.data, out);
  return head(out, length);
}

export function reduceSamples(
  samples: Samples,
  kept: readonly Axis[],
  measure: Measure,
  reduction: Reduction,
  into: unknown,
): { data: Float32Array; lost: number } {
  const length = countOf(kept);
  const out = outputFor(Float32Array, length, into);
  const values = job(samples, kept, MEASURES.indexOf(measure), REDUCTIONS.indexOf(reduction));
  const lost = length === 0 ? 0 : addon().reduceCube(values, samples.data, out);
  return { data: head(out, length), lost };
}

export function copySamples(samples: Samples, into: unknown): Int16Array {
  const length = countOf(samples.axes) * (samples.complex ? 2 : 1);
  const out = outputFor(Int16Array, length, into);
  addon().copyCube(job(samples, samples.axes), samples.data, out);
  return head(out, length);
}
