export { PerceptionError, type ErrorCode, type ErrorDetails } from './errors';
