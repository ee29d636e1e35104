/** A native plan for one point layout. */
export interface PointPlan {
  readonly __brand: 'PointPlan';
}

/** Parameters cross as one Float64Array; native/binding documents the order of each. */
export interface KernelBinding {
  activeKernelSet(): string;
  supportedKernelSets(): string[];
  selectKernelSet(name: string): void;

  allocateOutput(size: number): ArrayBuffer | undefined;
  alignedOffset(view: Uint8Array): number;

  planPoints(parameters: Float64Array): PointPlan;
  decodePoints(
    plan: PointPlan,
    parameters: Float64Array,
    data: Uint8Array,
    ...outputs: ArrayBufferView[]
  ): number;

  measureCube(parameters: Float64Array, data: Int16Array, out: Float32Array): void;
  reduceCube(parameters: Float64Array, data: Int16Array, out: Float32Array): number;
  copyCube(parameters: Float64Array, data: Int16Array, out: Int16Array): void;
}
