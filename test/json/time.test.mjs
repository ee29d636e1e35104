import fc from 'fast-check';
import { expect, test } from 'vitest';
import {
  timeFromDate,
  timeFromNanoseconds,
  timeFromSeconds,
  timeToDate,
  timeToNanoseconds,
  timeToSeconds,
} from 'perception-schemas';

test('nanoseconds are exact over the whole range', () => {
  const times = fc.record({ sec: fc.integer(), nanosec: fc.nat(999_999_999) });
  fc.assert(
    fc.property(times, (time) => {
      expect(timeFromNanoseconds(timeToNanoseconds(time))).toEqual(time);
    }),
  );
  expect(timeToNanoseconds({ sec: 1_700_000_000, nanosec: 1 })).toBe(1_700_000_000_000_000_001n);
  expect(timeFromNanoseconds(-1)).toEqual({ sec: -1, nanosec: 999_999_999 });
});

test('seconds round to the nearest nanosecond, and carry', () => {
  expect(timeFromSeconds(-1.25)).toEqual({ sec: -2, nanosec: 750_000_000 });
  expect(timeFromSeconds(1.9999999999)).toEqual({ sec: 2, nanosec: 0 });
  expect(timeToSeconds({ sec: -2, nanosec: 750_000_000 })).toBe(-1.25);
});

test('dates keep milliseconds', () => {
  const date = new Date('2023-11-14T22:13:20.123Z');
  expect(timeFromDate(date)).toEqual({ sec: 1_700_000_000, nanosec: 123_000_000 });
  expect(timeToDate({ sec: 1_700_000_000, nanosec: 123_999_999 })).toEqual(date);
});

test.for([
  () => timeFromNanoseconds(1.7e18),
  () => timeFromNanoseconds(2n ** 31n * 10n ** 9n),
  () => timeFromSeconds(NaN),
  () => timeFromSeconds(1.7e12),
  () => timeFromDate(new Date('2039-01-01')),
  () => timeFromDate(new Date(NaN)),
  () => timeToDate({ sec: 1, nsec: 2 }),
  () => timeToSeconds(null),
])('%s is refused', (action) => {
  expect(action).toFailWith('INVALID_ARGUMENT');
});
