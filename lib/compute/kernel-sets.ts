import { addon } from '../addon';

/** The instruction sets of the native kernels. */
export interface KernelSets {
  /** The set in use: `scalar`, `avx2`, `avx512` or `neon`. `PERCEPT_SIMD` forces one. */
  active: string;
  /** The sets that this processor runs, best first. */
  supported: string[];
}

/** Which instruction set the point, radar and pixel kernels run on. */
export function kernelSets(): KernelSets {
  return { active: addon().activeKernelSet(), supported: addon().supportedKernelSets() };
}
