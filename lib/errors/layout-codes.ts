export type LayoutErrorCode =
  /** A buffer is too short for a struct, or a sample is not of the struct's size. */
  | 'STRUCT_SIZE'
  /** The memory behind a struct's view was released or transferred. */
  | 'BUFFER_DETACHED';
