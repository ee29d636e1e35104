import type * as Reader from './recording';
import type * as Writer from './recorder';
import type { Recorder, RecorderOptions, Recording, RecordingOptions } from './types';

export type * from './types';

/* eslint-disable @typescript-eslint/no-require-imports -- MCAP loads on first use */

/** Opens an MCAP file. One that was cut short reads up to its last whole chunk, with a warning. */
export async function openRecording(
  path: string,
  options: RecordingOptions = {},
): Promise<Recording> {
  return (require('./recording') as typeof Reader).McapRecording.open(path, options);
}

/** Starts an MCAP file with the `ros2` profile. */
export async function createRecorder(
  path: string,
  options: RecorderOptions = {},
): Promise<Recorder> {
  return (require('./recorder') as typeof Writer).McapRecorder.create(path, options);
}
