export type KernelErrorCode =
  /** The kernel set that was asked for does not run on this processor. */
  | 'SIMD_UNAVAILABLE'
  /** An array passed as `into` has the wrong type or too little room. */
  | 'OUTPUT_MISMATCH'
  /** A cloud's width, height and steps disagree with its data, or its columns with each other. */
  | 'CLOUD_SHAPE'
  /** The cloud has no field of that name. */
  | 'FIELD_MISSING'
  /** A field lies outside the point, has an unknown datatype or shares its name. */
  | 'FIELD_INVALID'
  /** A cube's layout, shape and scales disagree with each other or with its data. */
  | 'CUBE_SHAPE'
  /** The cube has no axis of that name. */
  | 'AXIS_MISSING'
  /** No kernel reads that pixel format or colour encoding. */
  | 'PIXELS_UNSUPPORTED'
  /** An image's planes are too few or too small for its size. */
  | 'IMAGE_INVALID'
  /** A mask's size disagrees with its data, or its encoding is unknown. */
  | 'MASK_INVALID'
  /** Compressed data is damaged, or expands past its limit. */
  | 'DECOMPRESSION_FAILED';
