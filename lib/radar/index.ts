export type { Axis, AxisName, CubeMessage } from './axes';
export {
  type BinRange,
  type CubeView,
  type MeasureOptions,
  radarCube,
  type RangeDopplerMap,
  type RangeDopplerOptions,
  type ReducedCube,
  type ReduceOptions,
} from './cube';
