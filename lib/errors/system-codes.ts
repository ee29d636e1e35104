export type SystemErrorCode =
  /** A JSON payload lacks a field or has one of the wrong kind, or an ID-server frame does not add up. */
  | 'PAYLOAD_INVALID'
  /** No reply of the time server was quick enough, or it has no time to give. */
  | 'SYNC_FAILED';
