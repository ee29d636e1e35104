export type MessageErrorCode =
  /** The bytes end before the message does. */
  'CDR_TRUNCATED';
