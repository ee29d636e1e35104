export type SchemaErrorCode =
  /** A file is neither UTF-8 nor UTF-16 text. */
  | 'INVALID_TEXT'
  /** Text is not JSON. */
  | 'INVALID_JSON'
  /** Generating would replace a file that was not generated. */
  | 'OUTPUT_CONFLICT'
  /** Generated files no longer match their definitions. */
  | 'OUTPUT_STALE';
