export type FrameErrorCode =
  /** The message names no buffer, or its picture does not fit in its length. */
  | 'FRAME_INVALID'
  /** The process that the message names has exited. */
  | 'PRODUCER_GONE'
  /** The mapper's `allow` option leaves the producer out. */
  | 'PRODUCER_NOT_ALLOWED'
  /** The system does not let this process borrow the producer's descriptors. */
  | 'PERMISSION_DENIED'
  /** The producer has no open descriptor of that number. */
  | 'DESCRIPTOR_CLOSED'
  /** The descriptor is not a dma-buf or anonymous shared memory. */
  | 'NOT_A_BUFFER'
  /** The message's length is past the end of the real buffer. */
  | 'BUFFER_TOO_SMALL'
  /** The frame's storage kind, DRM modifier or element type cannot be read as plain pixels. */
  | 'FRAME_UNSUPPORTED'
  /** The frame was used after its release. */
  | 'FRAME_RELEASED'
  /** The descriptor that the message gives as its fence is not one. */
  | 'NOT_A_FENCE'
  /** A device is still using the buffer, and the call does not wait. */
  | 'FENCE_PENDING'
  /** The device reported that it failed to fill the buffer. */
  | 'FENCE_FAILED'
  /** A device did not finish with the buffer in time. */
  | 'FENCE_TIMEOUT'
  /** A read-only frame was written to. */
  | 'FRAME_WRITTEN'
  /** The producer shrank its memory while a frame was being read. */
  | 'FRAME_TRUNCATED'
  /** This process, or the system, can open no more descriptors. */
  | 'OUT_OF_DESCRIPTORS'
  /** The device behind the chosen kind of pool is missing, or closed to this user. */
  | 'ALLOCATOR_UNAVAILABLE'
  /** The kernel or the runtime lacks something that frames need. */
  | 'UNSUPPORTED_SYSTEM';
