import fc from 'fast-check';
import { expect, test } from 'vitest';
import { radarCube } from 'perception-schemas';
import { describeEachSet } from '../support/kernel-sets.mjs';
import { beforeUnmappedPage } from '../support/memory.mjs';
import { expectNear } from '../support/tolerance.mjs';
import { anyView, LOST, messageOf } from './cubes.mjs';

const power = ({ re, im }) => re * re + im * im;
const isLost = ({ re, im }) => re === LOST && im === LOST;
const fenced = (length, Type = Float32Array) => beforeUnmappedPage('out', Type, length).fill(77);

/** The tolerances are the ones that docs/radar.md states. */
const MEASURES = {
  magnitude: [(sample) => Math.sqrt(power(sample)), { relative: 1.2e-7 }],
  power: [power, { relative: 1.2e-7 }],
  decibels: [(sample) => 10 * Math.log10(power(sample)), { absolute: 2e-5 }],
  phase: [({ re, im }) => Math.atan2(im, re), { absolute: 1e-6 }],
};

function forAnyView(extra, check) {
  fc.assert(
    fc.property(anyView, extra, (build, value) => {
      const { message, selection, order, samples } = build();
      check(radarCube(message).slice(selection).transpose(order), samples, value);
    }),
    { numRuns: 60 },
  );
}

describeEachSet('radar kernels', () => {
  test.each(Object.keys(MEASURES))('%s of any view', (name) => {
    const [plain, tolerance] = MEASURES[name];
    forAnyView(fc.constantFrom(undefined, NaN, 0), (view, samples, lost) => {
      const expected = samples.map((sample) =>
        lost !== undefined && isLost(sample) ? lost : plain(sample),
      );
      expectNear(view[name]({ lost, into: fenced(samples.length) }), expected, tolerance);
    });
  });

  test('the parts of any view, as int16, float32 and signed logarithms', () => {
    forAnyView(fc.constant(), (view, samples) => {
      const parts = samples.flatMap(({ re, im }) => (view.complex ? [re, im] : [re]));
      expectNear(view.toInt16({ into: fenced(parts.length, Int16Array) }), parts, {});
      expectNear(view.toFloat32({ into: fenced(parts.length) }), parts, {});
      const logs = parts.map((v) => Math.sign(v) * Math.log1p(Math.abs(v)));
      expectNear(view.toFloat32({ signedLog: true, into: fenced(parts.length) }), logs, {
        absolute: 2e-6,
      });
    });
  });

  test.each(['sum', 'max'])('%s over any axes, without the lost samples', (how) => {
    const choices = fc.tuple(fc.nat(15), fc.constantFrom('magnitude', 'power', 'dB'));
    forAnyView(choices, (view, samples, [mask, measure]) => {
      const over = view.axes.filter((_, i) => mask & (1 << i));
      const kept = view.axes.filter((axis) => !over.includes(axis));
      const totals = new Array(kept.reduce((n, axis) => n * axis.size, 1)).fill(0);
      for (const sample of samples.filter((each) => !isLost(each))) {
        const at = kept.reduce((index, { name, size }) => index * size + sample.bins[name], 0);
        const value = measure === 'magnitude' ? Math.sqrt(power(sample)) : power(sample);
        totals[at] = how === 'sum' ? totals[at] + value : Math.max(totals[at], value);
      }
      const result = view[how](
        over.map(({ name }) => name),
        { measure, into: fenced(totals.length) },
      );
      if (measure === 'dB')
        expectNear(
          result.data,
          totals.map((p) => 10 * Math.log10(p)),
          { absolute: 1e-4 },
        );
      else expectNear(result.data, totals, { relative: 2e-5 });
      expect(result.lost).toBe(samples.filter(isLost).length);
      expect(view.countLost()).toBe(result.lost);
    });
  });

  test('(-32768, -32768) does not overflow', () => {
    const cube = radarCube(
      messageOf([1, 6, 2], [1, 2, 70], { cube: new Int16Array(140).fill(-32768) }),
    );
    const magnitude = Math.fround(32768 * Math.SQRT2);
    expect(new Set(cube.magnitude())).toEqual(new Set([magnitude]));
    expect(new Set(cube.rangeDoppler().data)).toEqual(new Set([2 * magnitude]));
    expect(new Set(cube.rangeDoppler({ measure: 'power' }).data)).toEqual(new Set([2 ** 32]));
  });
});
