import { join } from 'node:path';
import { createRecorder, openRecording, std_msgs } from 'perception-schemas';
import { scratchFolder } from '../support/child.mjs';

export const sampleOf = (key, type, partial) => ({
  key,
  payload: type.encode(type.create(partial)),
  encoding: `application/cdr;${type.name}`,
});

/** Samples of 300 kB, which make a chunk of every four. */
export const numbered = (count) =>
  Array.from({ length: count }, (_, i) =>
    sampleOf(i % 2 ? 'rt/odd' : 'host/even', std_msgs.String, { data: `${i}`.padEnd(300_000) }),
  );

/** Sample i is logged at i milliseconds, unless it has a `logTime`. */
export async function recordingOf(context, samples, options) {
  const path = join(scratchFolder(context), 'test.mcap');
  const recorder = await createRecorder(path, options);
  for (const [i, sample] of samples.entries())
    await recorder.write(sample, {
      logTime: sample.logTime ?? BigInt(i) * 1_000_000n,
      type: sample.type,
    });
  await recorder.close();
  return path;
}

export async function readAll(path, filter, options) {
  const [samples, warnings] = [[], []];
  const recording = await openRecording(path, {
    ...options,
    onWarning: (warning) => warnings.push(warning),
  });
  try {
    for await (const sample of recording.read(filter)) samples.push(sample);
  } finally {
    await recording.close();
  }
  return { samples, warnings, channels: recording.channels };
}

export const numbersIn = ({ samples }) =>
  samples.map((sample) => Number(sample.decode().message.data));
