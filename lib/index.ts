export { PerceptionError, type ErrorCode, type ErrorDetails } from './errors';
export * from './msgs';
export { compileService, type ServiceType } from './msgs/compile-type';
export * from './msgs/json';
export * from './msgs/time';
export * from './frames';
export * from './points';
export * from './radar';
export { type KernelSets, kernelSets } from './compute/kernel-sets';
