export { PerceptionError, type ErrorCode, type ErrorDetails } from './errors';
export * from './msgs';
export * from './frames';
export * from './points';
export * from './radar';
export { type KernelSets, kernelSets } from './compute/kernel-sets';
