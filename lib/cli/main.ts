#!/usr/bin/env node
import { Command, InvalidArgumentError } from 'commander';
import { PerceptionError } from '../errors';
import { demo } from './demo';

function positiveNumber(text: string): number {
  const value = Number(text);
  if (value > 0 && value <= 2e6) return value;
  throw new InvalidArgumentError('It must be a positive number.');
}

const program = new Command('percept').description(
  'Tools for EdgeFirst Perception and ROS 2 data.',
);

program
  .command('demo')
  .description('read a simulated camera, lidar and radar, and check them against the scene')
  .option('--seconds <n>', 'how long to run', positiveNumber, 3)
  .action(demo);

program.parseAsync().catch((error: unknown) => {
  console.error(
    error instanceof PerceptionError ? `percept: ${error.message} [${error.code}]` : error,
  );
  process.exitCode = 1;
});
