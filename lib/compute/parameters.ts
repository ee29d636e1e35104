/** Small typed arrays live on V8's heap, and handing one to C++ moves it. This one never moves. */
const views: Float64Array[] = [];

/** A job's parameters in the form that the core reads. Valid until the next call. */
export function parameters(values: readonly number[]): Float64Array {
  const view = (views[values.length] ??= new Float64Array(new ArrayBuffer(8 * values.length)));
  for (let i = 0; i < values.length; i++) view[i] = values[i]!;
  return view;
}
