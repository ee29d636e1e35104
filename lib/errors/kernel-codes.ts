export type KernelErrorCode =
  /** The kernel set that was asked for does not run on this processor. */
  'SIMD_UNAVAILABLE';
