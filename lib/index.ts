export { PerceptionError, type ErrorCode, type ErrorDetails } from './errors';
export * from './msgs';
