export type TransportErrorCode =
  /** A key is empty, has an empty part or a forbidden character, or has a wildcard where none may be. */
  | 'KEY_INVALID'
  /** A sample, or a second user of a topic, has another type than the topic's. */
  | 'TYPE_MISMATCH'
  /** Nothing serves the key of a request. */
  | 'NO_SERVER'
  /** The server's handler failed. The message has its words. */
  | 'REQUEST_FAILED'
  | 'TIMEOUT'
  /** The last link was lost while a request was waiting. */
  | 'DISCONNECTED'
  /** The optional Zenoh addon is not built. */
  | 'ZENOH_UNAVAILABLE'
  /** Zenoh refused a configuration, could not connect or listen, or could not send. */
  | 'ZENOH_FAILED';
