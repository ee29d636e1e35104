import { expect, test } from 'vitest';
import { edgefirst_msgs, radarCube } from 'perception-schemas';
import { LOST, messageOf } from './cubes.mjs';

/** As radarpub sends it: sequence, range, receive channel, Doppler. */
function sensorCube(scales = [1, 0.5, 1, 0.25]) {
  const message = messageOf([6, 1, 5, 2], [2, 5, 3, 16], { scales });
  message.cube.forEach((_, i) => (message.cube[i] = i));
  return message;
}

test('axes have names, sizes in samples and physical scales, with Doppler centred', () => {
  const cube = radarCube(sensorCube());
  expect(cube.shape).toEqual([2, 5, 3, 8]);
  expect(cube.axis('range')).toEqual({ name: 'range', size: 5, start: 0, scale: 0.5, stride: 48 });
  expect(cube.axis('doppler')).toEqual({
    name: 'doppler',
    size: 8,
    start: -1,
    scale: 0.25,
    stride: 2,
  });
  expect(cube.at({ sequence: 1, range: 2, rxchannel: 1, doppler: 3 })).toEqual({
    re: 358,
    im: 359,
  });
});

test('the older three scales give the same axes', () => {
  expect(radarCube(sensorCube([0.25, 0.5, 4])).axes).toEqual(radarCube(sensorCube()).axes);
});

test('unlabelled axes are named by position', () => {
  expect(radarCube(messageOf([0, 0, 99], [1, 1, 2])).axes.map(({ name }) => name)).toEqual([
    'axis0',
    'axis1',
    'axis2',
  ]);
});

test('a slice shares the message’s memory and keeps its physical coordinates', () => {
  const message = sensorCube();
  const slice = radarCube(message).slice({
    sequence: 0,
    rxchannel: 0,
    doppler: { start: 2, step: 2 },
  });
  expect(slice.axis('doppler')).toMatchObject({ size: 3, start: -0.5, scale: 0.5 });
  message.cube[4] = -7;
  expect(slice.at({ range: 0, doppler: 0 }).re).toBe(-7);
});

test('a range-Doppler map has a row for each range, whatever the layout', () => {
  const cube = Int16Array.of(3, 4, 0, 1, 0, 2, 6, 8, LOST, LOST, 0, 3);
  const map = radarCube(messageOf([2, 1], [2, 6], { cube })).rangeDoppler();
  expect(map).toMatchObject({
    rows: 3,
    columns: 2,
    lost: 1,
    data: Float32Array.of(5, 10, 1, 0, 2, 3),
  });
});

test.each([0, 1])('a message that starts at byte %i of its buffer reads the same', (shift) => {
  const { RadarCube } = edgefirst_msgs;
  const bytes = RadarCube.encode(RadarCube.create(sensorCube()));
  const moved = new Uint8Array(bytes.length + shift).subarray(shift);
  moved.set(bytes);
  expect(radarCube(RadarCube.decode(moved)).magnitude()).toEqual(
    radarCube(sensorCube()).magnitude(),
  );
});

test.each([
  [{ cube: new Int16Array(479) }, /\[2, 5, 3, 16\] needs 480 values, but has 479/],
  [{ shape: [65535, 65535, 65535, 65534] }, /but has 480/],
  [{ shape: [2, 16, 3, 5] }, /complex, but its last axis has an odd 5/],
  [{ layout: [1, 2] }, /2 labels for 4 axes/],
  [{ layout: [1, 1, 5, 2] }, /two range axes/],
  [{ scales: [1, 2] }, /2 scales for 4 axes/],
  [{ layout: [], shape: [] }, /0 axes/],
])('a message that disagrees with itself is refused: %#', (change, message) => {
  expect(() => radarCube({ ...sensorCube(), ...change })).toFailWith('CUBE_SHAPE', message);
});

test('bad arguments are named', () => {
  const cube = radarCube(sensorCube());
  expect(() => cube.axis('azimuth')).toFailWith(
    'AXIS_MISSING',
    /"azimuth"; it has sequence, range/,
  );
  expect(() => cube.slice({ rnage: 1 })).toFailWith('AXIS_MISSING');
  expect(() => cube.slice({ range: 5 })).toFailWith(
    'INVALID_ARGUMENT',
    /range must be an integer from 0 to 4/,
  );
  expect(() => cube.slice({ range: [1, 2] })).toFailWith('INVALID_ARGUMENT');
  expect(() => cube.at({ range: 0 })).toFailWith(
    'INVALID_ARGUMENT',
    /sequence must be a bin number/,
  );
  expect(() => cube.transpose(['range'])).toFailWith('INVALID_ARGUMENT', /every axis/);
  expect(() => cube.sum(['range', 'range'])).toFailWith('INVALID_ARGUMENT', /each axis once/);
  expect(() => cube.magnitude({ into: new Float32Array(239) })).toFailWith(
    'OUTPUT_MISMATCH',
    /240/,
  );
  expect(() => cube.magnitude({ into: new Float32Array(cube.data.buffer) })).toFailWith(
    'INVALID_ARGUMENT',
    /overlaps/,
  );
});
