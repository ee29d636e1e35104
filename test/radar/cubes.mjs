import fc from 'fast-check';
import { awkwardSize, beforeUnmappedPage, fillRandom, seededRandom } from '../support/memory.mjs';

export const NAMES = [
  undefined,
  'range',
  'doppler',
  'azimuth',
  'elevation',
  'rxchannel',
  'sequence',
];
export const LOST = 32767;

export function messageOf(layout, shape, rest = {}) {
  const cube = new Int16Array(shape.reduce((a, b) => a * b, 1));
  return { layout, shape, scales: [], cube, is_complex: true, ...rest };
}

const EXTREMES = [
  [LOST, LOST],
  [-32768, -32768],
  [0, 0],
  [-32768, 0],
  [0, -1],
  [LOST, -32768],
];

const anySelection = fc.oneof(
  fc.constant(() => undefined),
  fc.constant(() => undefined),
  fc.nat().map((n) => (size) => (size === 0 ? undefined : n % size)),
  fc
    .tuple(fc.nat(2), fc.nat(2), fc.integer({ min: 1, max: 3 }))
    .map(([head, tail, step]) => (size) => {
      const start = Math.min(head, size);
      return { start, end: Math.max(start, size - tail), step };
    }),
);

/**
 * A random cube that ends at an unmapped page, a slice and an order of axes, with the samples of
 * that view worked out the plain way: `{ re, im, bins }` in row-major order.
 */
export const anyView = fc
  .record({
    labels: fc.shuffledSubarray([1, 2, 3, 5, 6], { minLength: 1, maxLength: 4 }),
    outer: fc.array(fc.integer({ min: 1, max: 3 }), { minLength: 3, maxLength: 3 }),
    inner: awkwardSize,
    complex: fc.boolean(),
    selectors: fc.array(anySelection, { minLength: 4, maxLength: 4 }),
    rotation: fc.nat(3),
    // Sums take a quicker way through stretches that hold no extreme.
    rarity: fc.constantFrom(40, 2000),
    seed: fc.integer(),
  })
  .map(({ labels, outer, inner, complex, selectors, rotation, rarity, seed }) => () => {
    const parts = complex ? 2 : 1;
    const sizes = [...outer.slice(0, labels.length - 1), inner];
    const shape = sizes.with(-1, inner * parts);
    const cube = fillRandom(
      beforeUnmappedPage(
        'cube',
        Int16Array,
        shape.reduce((a, b) => a * b),
      ),
      seed,
    );
    const random = seededRandom(seed);
    for (let i = 0; i + 1 < cube.length; i += 2)
      cube.set(EXTREMES[Math.floor(random() * rarity)] ?? [], i);

    const axes = labels.map((label, i) => {
      const choice = selectors[i](sizes[i]);
      const {
        start = 0,
        end = sizes[i],
        step = 1,
      } = typeof choice === 'number' ? { start: choice, end: choice + 1 } : (choice ?? {});
      const bins = Array.from(
        { length: Math.ceil((end - start) / step) },
        (_, k) => start + k * step,
      );
      return {
        name: NAMES[label],
        choice,
        bins,
        stride: sizes.slice(i + 1).reduce((a, b) => a * b, parts),
      };
    });
    const turned = [...axes.slice(rotation), ...axes.slice(0, rotation)];
    let cells = [{ at: 0, bins: {} }];
    for (const { name, bins, stride } of turned) {
      cells = cells.flatMap((cell) =>
        bins.map((bin, k) => ({ at: cell.at + bin * stride, bins: { ...cell.bins, [name]: k } })),
      );
    }
    return {
      message: messageOf(labels, shape, { cube, is_complex: complex }),
      selection: Object.fromEntries(axes.map(({ name, choice }) => [name, choice])),
      order: turned.filter(({ choice }) => typeof choice !== 'number').map(({ name }) => name),
      samples: cells.map(({ at, bins }) => ({
        re: cube[at],
        im: complex ? cube[at + 1] : 0,
        bins,
      })),
    };
  });
