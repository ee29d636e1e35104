import { seededRandom } from '../support/memory.mjs';

/** Choices that depend only on a run's seed and an input's number, so one input replays alone. */
export function chooser(seed, index) {
  const scramble = (value) => Math.imul(value ^ (value >>> 15), 0x2c1b3c6d);
  const random = seededRandom(scramble(scramble(scramble(seed) + index)));
  const below = (count) => Math.floor(random() * count);
  return { below, pick: (items) => items[below(items.length)] };
}

const BOUNDARIES = [0n, 7n, 8n, 15n, 16n, 24n, 31n, 32n, 53n, 63n, 64n].flatMap((bits) =>
  [-1n, 0n, 1n].map((step) => 2n ** bits + step),
);
const ODD_TEXT = [...'\0\t\r\n \u00a0\u2028\u202e\ufeffé😀"\'\\', '__proto__', 'constructor'];
const LONGEST_INPUT = 2 ** 17;

function replace(bytes, start, end, part = []) {
  return Buffer.concat([bytes.subarray(0, start), Buffer.from(part), bytes.subarray(end)]);
}

function span(bytes, { below, pick }) {
  const start = below(bytes.length);
  return [start, Math.min(bytes.length, start + 1 + below(pick([2, 8, 64])))];
}

/** A random match of `pattern`, in bytes. */
function spanOf(pattern, bytes, { pick }) {
  const match = pick([...bytes.toString('latin1').matchAll(pattern)]);
  return match ? [match.index, match.index + match[0].length] : [0, 0];
}

const WORD = /\w+/g;
const LINE = /.+\n?/g;

const repeating = (find) => (bytes, choose) => {
  const [start, end] = find(bytes, choose);
  const times = choose.below(16) ? 2 + choose.below(4) : choose.pick([120, 5000, 60_000]);
  const size = Math.min((end - start) * times, LONGEST_INPUT);
  return size ? replace(bytes, start, end, Buffer.alloc(size, bytes.subarray(start, end))) : bytes;
};

const splicing =
  (find) =>
  (bytes, choose, { donor }) => {
    const [start, end] = find(bytes, choose);
    return replace(bytes, start, choose.pick([start, end]), donor.subarray(...find(donor, choose)));
  };

function flipBit(bytes, { below }) {
  const at = below(bytes.length);
  return replace(bytes, at, at + 1, [bytes[at] ^ (1 << below(8))]);
}

const truncate = (bytes, { below }) => bytes.subarray(0, below(bytes.length));
const remove = (bytes, choose) => replace(bytes, ...span(bytes, choose));

function writeBoundary(bytes, { below, pick }) {
  const width = pick([1, 2, 4, 4, 8]);
  const at = below(bytes.length) & -pick([1, 4]);
  const value = Buffer.alloc(8);
  value.writeBigUInt64LE(BigInt.asUintN(64, pick(BOUNDARIES)));
  const part = value.subarray(0, width);
  return replace(bytes, at, at + width, below(2) ? part : part.reverse());
}

function spellBoundary(bytes, choose) {
  const number = choose.pick(['', '', '-']) + choose.pick(BOUNDARIES);
  return replace(bytes, ...spanOf(/\d+/g, bytes, choose), number);
}

function insertToken(bytes, choose, { tokens }) {
  const [start, end] = choose.below(4) ? spanOf(WORD, bytes, choose) : span(bytes, choose);
  const token = choose.pick(choose.below(4) ? tokens : ODD_TEXT);
  const times = choose.below(32) ? 1 : Math.floor(choose.pick([300, 60_000]) / token.length);
  return replace(bytes, choose.pick([start, end]), end, token.repeat(times));
}

const ANY = [flipBit, truncate, remove, splicing(span), repeating(span)];
const BINARY = [...ANY, flipBit, flipBit, writeBoundary, writeBoundary, writeBoundary];
const TEXT = [
  ...ANY,
  ...[spellBoundary, insertToken, insertToken, insertToken],
  ...[WORD, LINE].flatMap((pattern) => {
    const find = (bytes, choose) => spanOf(pattern, bytes, choose);
    return [splicing(find), repeating(find)];
  }),
];

/** A changed copy of `bytes`. Parts of `donor` are spliced in, and `tokens` if the format is text. */
export function mutate(bytes, choose, { donor = bytes, tokens } = {}) {
  let result = Buffer.from(bytes);
  for (let left = choose.pick([1, 1, 1, 2, 2, 4]); left > 0; left--) {
    result = choose.pick(tokens ? TEXT : BINARY)(result, choose, {
      donor: Buffer.from(donor),
      tokens,
    });
  }
  return result.subarray(0, LONGEST_INPUT);
}
