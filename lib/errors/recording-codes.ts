export type RecordingErrorCode =
  /** The file does not start as an MCAP file does. */
  | 'NOT_A_RECORDING'
  /** A warning: the file is cut short, or has a chunk that cannot be read. */
  | 'RECORDING_DAMAGED'
  /** A channel is not CDR, or its schema is missing or does not compile. */
  | 'CHANNEL_UNDECODABLE'
  /** A warning: a frame's message holds descriptors, and no pixels. */
  | 'FRAME_NOT_RECORDED'
  /** The file would be overwritten, and that was not asked for. */
  | 'FILE_EXISTS'
  | 'DISK_FULL';
