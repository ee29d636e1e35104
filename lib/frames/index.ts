export type { FrameMapperStats } from '../addon/dma';
export type { Frame, Plane } from './frame';
export type { BufferKind } from './loan';
export { FrameMapper } from './mapper';
export type { AllowedProducers, FrameMapperOptions } from './mapper-options';
export {
  allowConsumer,
  BufferPool,
  type BufferPoolOptions,
  type PoolKind,
  type WritableFrame,
} from './pool';
