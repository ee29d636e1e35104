export type FrameErrorCode =
  /** The process that the message names has exited. */
  'PRODUCER_GONE';
