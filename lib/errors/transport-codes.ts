export type TransportErrorCode =
  /** A key is empty, has an empty part or a forbidden character, or has a wildcard where none may be. */
  | 'KEY_INVALID'
  /** A sample, or a second user of a topic, has another type than the topic's. */
  | 'TYPE_MISMATCH'
  /** Nothing serves the key of a request. */
  | 'NO_SERVER'
  /** The server's handler failed. The message has its words. */
  | 'REQUEST_FAILED'
  | 'TIMEOUT';
