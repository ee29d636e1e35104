import { invalidArgument, PerceptionError } from '../errors';
import type { MessageType } from '../msgs';
import { createRecorder, type RecorderOptions } from '../recording';
import { printable } from '../schema/files';
import type { Sample } from '../transport';
import { isLive, isSameFile, openSource, type Reading, type SourceOptions } from './source';
import { formatTotals, report, untilStopped, withProgress, warn } from './terminal';

interface RecordOptions extends SourceOptions, Pick<RecorderOptions, 'overwrite' | 'compression'> {
  topic?: string[];
  images?: boolean;
  json?: boolean;
}

function typeOf(reading: Reading): MessageType | undefined {
  try {
    return reading.decode().type;
  } catch (error) {
    // It is kept all the same, by what its encoding says.
    if (error instanceof PerceptionError) return undefined;
    throw error;
  }
}

export async function recordSamples(
  file: string,
  samples: AsyncIterable<Sample | Reading>,
  options: RecordOptions,
): Promise<void> {
  const { overwrite, compression, images: framesAsImages } = options;
  const recorder = await createRecorder(file, {
    overwrite,
    compression,
    framesAsImages,
    onWarning: warn,
  });
  const totals = await withProgress(samples, (sample) =>
    recorder.write(
      sample,
      'time' in sample
        ? { logTime: sample.time, type: typeOf(sample) }
        : { logTime: sample.timestamp },
    ),
  ).finally(() => recorder.close());
  report(
    options.json,
    { file, ...totals },
    `Recorded ${formatTotals(totals)} to ${printable(file)}`,
  );
}

export async function record(
  file: string,
  source: string | undefined,
  options: RecordOptions,
): Promise<void> {
  if (!isLive(source)) {
    if (options.images)
      throw invalidArgument('The source of --images', 'live, as descriptors do not keep', source);
    if (isSameFile(file, source!))
      throw invalidArgument('The file to write', 'another than the source', file);
  }
  // The source opens first, so that a failure there leaves no empty file behind.
  await using readings = await openSource(
    source,
    options.topic,
    { ...options, drain: true },
    untilStopped(),
  );
  await recordSamples(file, readings, options);
}
