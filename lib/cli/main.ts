#!/usr/bin/env node
import { Command, InvalidArgumentError } from 'commander';
import { PerceptionError } from '../errors';
import type * as Bench from './bench';
import type * as Demo from './demo';
import type * as Doctor from './doctor';
import type * as Gen from './gen';

function positiveNumber(text: string): number {
  const value = Number(text);
  if (value > 0 && value <= 2e6) return value;
  throw new InvalidArgumentError('It must be a positive number.');
}

function wholeNumber(text: string): number {
  if (/^\d+$/.test(text)) return Number(text);
  throw new InvalidArgumentError('It must be a whole number.');
}

/* eslint-disable @typescript-eslint/no-require-imports -- a command loads only when it runs */
const demo: typeof Demo.demo = (...args) => (require('./demo') as typeof Demo).demo(...args);
const doctor: typeof Doctor.doctor = (...args) =>
  (require('./doctor') as typeof Doctor).doctor(...args);
const benchDma: typeof Bench.benchDma = (...args) =>
  (require('./bench') as typeof Bench).benchDma(...args);
const gen: typeof Gen.gen = (...args) => (require('./gen') as typeof Gen).gen(...args);
/* eslint-enable @typescript-eslint/no-require-imports */

const program = new Command('percept').description(
  'Tools for EdgeFirst Perception and ROS 2 data.',
);

program
  .command('demo')
  .description('read a simulated camera, lidar and radar, and check them against the scene')
  .option('--seconds <n>', 'how long to run', positiveNumber, 3)
  .action(demo);

program
  .command('gen')
  .description('write TypeScript for message and service definitions')
  .argument('<paths...>', '.msg, .srv and .idl files, or folders to search for them')
  .requiredOption('-o, --out <dir>', 'the folder for the modules')
  .option('--check', 'write nothing, and fail if the folder is out of date')
  .option('--package <name>', 'the package of the files, if their folders do not tell')
  .option('--max-length <n>', 'the most bytes in a file', wholeNumber)
  .option('--max-depth <n>', 'the deepest nesting of messages', wholeNumber)
  .option('--max-fields <n>', 'the most fields in a message', wholeNumber)
  .option('--max-objects <n>', 'the most objects in a message with empty sequences', wholeNumber)
  .action(gen);

program
  .command('doctor')
  .description('check whether this process can map camera frames, and say what to change if not')
  .option('--pid <n>', "also try this producer's buffers", wholeNumber)
  .option('--json', 'print JSON instead of text')
  .action(doctor);

program
  .command('bench')
  .description('measure this machine')
  .command('dma')
  .description("time the mapping of another process's frames, from VGA to 4K")
  .option('--rounds <n>', 'how often each job is timed', wholeNumber)
  .option('--round-time <ms>', 'how long a job runs in each round', positiveNumber)
  .option('--json', 'print JSON, with times in nanoseconds, instead of a table')
  .action(benchDma);

program.parseAsync().catch((error: unknown) => {
  console.error(
    error instanceof PerceptionError ? `percept: ${error.message} [${error.code}]` : error,
  );
  process.exitCode = 1;
});
