export type MessageErrorCode =
  /** The bytes end before the message does. */
  | 'CDR_TRUNCATED'
  /** An exact decode found more than padding after the last field. */
  | 'CDR_TRAILING_BYTES'
  /** A length in the bytes contradicts what follows it. */
  | 'CDR_MALFORMED'
  /** The first bytes announce something other than plain CDR or plain XCDR2. */
  | 'CDR_UNSUPPORTED'
  /** A field is missing, unknown, of the wrong type, out of range or past its bound. */
  | 'INVALID_FIELD'
  /** The encoded message does not fit the target. */
  | 'TARGET_TOO_SMALL'
  /** A message definition cannot be read, or uses what is not supported. */
  | 'INVALID_DEFINITION'
  /** No type has that name. */
  | 'UNKNOWN_TYPE'
  /** The name has several layouts, and the bytes are a whole message of none. */
  | 'UNKNOWN_LAYOUT'
  /** The bytes are a whole message of several layouts, which read them differently. */
  | 'AMBIGUOUS_LAYOUT'
  /** The process forbids `new Function`, which codecs are compiled with. */
  | 'CODE_GENERATION_DISALLOWED';
