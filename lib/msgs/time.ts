import { types } from 'node:util';
import { checkInteger, checkObject, invalidArgument } from '../errors';
import type { Time } from './generated/builtin_interfaces';

const BILLION = 1_000_000_000n;
const [FIRST_SECOND, LAST_SECOND] = [-(2 ** 31), 2 ** 31 - 1];

function checkTime(time: Time): Time {
  checkObject('time', time, 'a Time or a Duration');
  checkInteger('sec', time.sec, FIRST_SECOND, LAST_SECOND);
  checkInteger('nanosec', time.nanosec);
  return time;
}

/** `name` and `given` are the caller's argument, for the error. */
function split(nanoseconds: bigint, name: string, given: unknown): Time {
  const nanosec = ((nanoseconds % BILLION) + BILLION) % BILLION;
  const sec = Number((nanoseconds - nanosec) / BILLION);
  if (sec < FIRST_SECOND || sec > LAST_SECOND) {
    throw invalidArgument(name, 'within 2^31 seconds of zero (1901 to 2038)', given);
  }
  return { sec, nanosec: Number(nanosec) };
}

/** A Time or a Duration in nanoseconds, exactly. Compare, add and subtract in this form. */
export function timeToNanoseconds(time: Time): bigint {
  const { sec, nanosec } = checkTime(time);
  return BigInt(sec) * BILLION + BigInt(nanosec);
}

/** A Time or a Duration. As in ROS 2, `nanosec` is never negative: -1 is `sec: -1` and the rest. */
export function timeFromNanoseconds(nanoseconds: bigint | number): Time {
  if (typeof nanoseconds !== 'bigint' && !Number.isSafeInteger(nanoseconds)) {
    throw invalidArgument('nanoseconds', 'a bigint or a safe integer', nanoseconds);
  }
  return split(BigInt(nanoseconds), 'nanoseconds', nanoseconds);
}

/** A Time or a Duration in seconds. A date of this century keeps about a quarter of a microsecond. */
export function timeToSeconds(time: Time): number {
  const { sec, nanosec } = checkTime(time);
  return sec + nanosec / 1e9;
}

/** A Time or a Duration, to the nearest nanosecond. */
export function timeFromSeconds(seconds: number): Time {
  if (!Number.isFinite(seconds)) throw invalidArgument('seconds', 'a finite number', seconds);
  const whole = Math.trunc(seconds);
  return split(
    BigInt(whole) * BILLION + BigInt(Math.round((seconds - whole) * 1e9)),
    'seconds',
    seconds,
  );
}

/** A Time on the Unix clock as a Date, rounded down to the millisecond. */
export function timeToDate(time: Time): Date {
  const { sec, nanosec } = checkTime(time);
  return new Date(sec * 1e3 + Math.floor(nanosec / 1e6));
}

/** The Time of a date. `timeFromDate(new Date())` stamps a message. */
export function timeFromDate(date: Date): Time {
  if (!types.isDate(date) || Number.isNaN(date.getTime())) {
    throw invalidArgument('date', 'a valid Date', date);
  }
  return split(BigInt(date.getTime()) * 1_000_000n, 'date', date);
}
