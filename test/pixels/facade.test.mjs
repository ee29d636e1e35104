import { describe, expect, test } from 'vitest';
import {
  convertPixels,
  convertPixelsAsync,
  decodeMask,
  decodeMaskAsync,
  toTensor,
  toTensorAsync,
} from 'perception-schemas';
import { compressZstd } from '../../dist/compression/zstd.js';
import { runNode } from '../support/child.mjs';
import { imageOf } from './images.mjs';

describe('colour', () => {
  const convert = (height, color, options) =>
    convertPixels({ ...imageOf({ format: 'YUYV', width: 4, height }), color }, options).data;

  test('follows the options, then the frame, then the height', () => {
    expect(convert(480)).toEqual(convert(480, undefined, { matrix: 'bt601', range: 'limited' }));
    expect(convert(720, { encoding: '', range: '' })).toEqual(
      convert(720, undefined, { matrix: 'bt709' }),
    );
    const stated = { encoding: 'bt601', range: 'full' };
    expect(convert(720, stated)).toEqual(
      convert(720, undefined, { matrix: 'bt601', range: 'full' }),
    );
    expect(convert(720, stated)).not.toEqual(convert(720));
    expect(convert(720, stated, { matrix: 'bt709', range: 'limited' })).toEqual(convert(720));
  });

  test('that is unknown is not guessed', () => {
    expect(() => convert(2, { encoding: 'smpte240m', range: '' })).toFailWith(
      'PIXELS_UNSUPPORTED',
      /"smpte240m".*Pass `matrix`/,
    );
  });
});

test('a letterboxed tensor says where the picture went, and how to get back', () => {
  const image = imageOf({ format: 'NV12', width: 200, height: 100 });
  const crop = { x: 20, y: 10, width: 160, height: 80 };
  const tensor = toTensor(image, { width: 40, height: 40, letterbox: true, crop });
  expect(tensor).toMatchObject({
    shape: [1, 3, 40, 40],
    content: { x: 0, y: 10, width: 40, height: 20 },
    toImage: { scaleX: 4, scaleY: 4, offsetX: 20, offsetY: -30 },
  });
  expect(tensor.data[0]).toBeCloseTo(114 / 255, 6);
});

test.each([
  [{ format: 'MJPG' }, {}, 'PIXELS_UNSUPPORTED', /"MJPG"/],
  [{ height: 9 }, {}, 'IMAGE_INVALID', /Plane 0 of a 8x9 NV12 image needs 72 bytes/],
  [{ width: 10 }, {}, 'IMAGE_INVALID', /stride of 8/],
  [{ format: 'I420' }, {}, 'IMAGE_INVALID', /3 planes, but the image has 2/],
  [{ released: true }, {}, 'FRAME_RELEASED', /released/],
  [{}, { crop: { x: 4, y: 0, width: 5, height: 1 } }, 'INVALID_ARGUMENT', /crop.width/],
  [{}, { std: [1, 0, 1] }, 'INVALID_ARGUMENT', /std/],
  [{}, { mean: [1, 2] }, 'INVALID_ARGUMENT', /three numbers/],
  [{}, { into: new Uint8Array(48) }, 'OUTPUT_MISMATCH', /Float32Array/],
])('%j with %j is refused', async (change, options, code, message) => {
  const args = [
    { ...imageOf({ format: 'NV12', width: 8, height: 8 }), ...change },
    { width: 4, height: 4, ...options },
  ];
  expect(() => toTensor(...args)).toFailWith(code, message);
  await expect(toTensorAsync(...args)).rejects.toMatchObject({ code });
});

test('the async forms give the same results, into any kind of memory', async () => {
  const image = imageOf({ format: 'I420', width: 65, height: 9 });
  const expected = convertPixels(image);
  const { length } = expected.data;
  for (const into of [
    undefined,
    new Uint8Array(length),
    new Uint8Array(new SharedArrayBuffer(length)),
  ]) {
    expect(await convertPixelsAsync(image, { into })).toEqual(expected);
  }
  const options = { width: 20, height: 20, letterbox: true };
  expect(await toTensorAsync(image, options)).toEqual(toTensor(image, options));
});

describe('masks', () => {
  // From the zstd command, reading a pipe, so that it has a checksum and does not state its size.
  const compressed = Buffer.from('28b52ffd0458610000090101010901010109050505660ccd7b', 'hex');
  const message = { width: 2, height: 2, encoding: 'zstd', mask: compressed };

  test.each([decodeMask, decodeMaskAsync])(
    'count channels after decompressing: %#',
    async (decode) => {
      expect(await decode(message)).toEqual({
        width: 2,
        height: 2,
        channels: 3,
        scores: Uint8Array.of(9, 1, 1, 1, 9, 1, 1, 1, 9, 5, 5, 5),
        classes: Uint8Array.of(0, 1, 2, 0),
      });
      expect(
        (await decode({ width: 0, height: 0, encoding: '', mask: new Uint8Array() })).channels,
      ).toBe(0);
    },
  );

  test.each([
    [{ mask: compressed.subarray(0, -5) }, {}, 'DECOMPRESSION_FAILED'],
    [{ mask: compressed.with(12, 77) }, {}, 'DECOMPRESSION_FAILED'],
    [{ mask: compressZstd(new Uint8Array(1e7)) }, {}, 'DECOMPRESSION_FAILED'],
    [{}, { maxBytes: 11 }, 'DECOMPRESSION_FAILED'],
    [{ width: 5 }, {}, 'MASK_INVALID'],
    [{ width: 2 ** 32 - 1, height: 2 ** 32 - 1 }, {}, 'MASK_INVALID'],
    [{ encoding: 'lz4' }, {}, 'MASK_INVALID'],
  ])('that are bad are refused: %#', async (change, options, code) => {
    expect(() => decodeMask({ ...message, ...change }, options)).toFailWith(code);
    await expect(decodeMaskAsync({ ...message, ...change }, options)).rejects.toMatchObject({
      code,
    });
  });

  test('the zstd thread keeps the process alive for its work, and no longer', () => {
    const script = `require('perception-schemas').decodeMaskAsync({ width: 2, height: 2, encoding: 'zstd',
      mask: Buffer.from('${compressed.toString('hex')}', 'hex') }).then((mask) => console.log(mask.classes.join()))`;
    expect(runNode(['-e', script])).toMatchObject({ status: 0, stdout: '0,1,2,0\n' });
  });
});
