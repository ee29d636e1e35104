import { ok } from 'node:assert/strict';
import { type CubeMessage, radarCube } from '../../dist';
import type { Row } from '../../dist/measure/report';
import { inProcess } from '../../dist/measure/timing';
import { compare, memcpyOf } from '../compare';

function cubeOf(shape: number[]): CubeMessage {
  const length = shape.reduce((product, size) => product * size);
  return {
    layout: Uint8Array.of(6, 1, 5, 2),
    shape: Uint16Array.from(shape),
    scales: Float32Array.of(1, 0.25, 1, 0.2),
    cube: Int16Array.from({ length }, (_, i) => 20_000 * Math.sin(i * i)),
    is_complex: true,
  };
}

function magnitudeLoop(cube: Int16Array, out: Float32Array): void {
  for (let i = 0; i < out.length; i++) {
    const re = cube[2 * i]!;
    const im = cube[2 * i + 1]!;
    out[i] = Math.sqrt(re * re + im * im);
  }
}

function checkSame(ours: Float32Array, theirs: Float32Array): void {
  ok(ours.length === theirs.length);
  ok(ours.every((value, i) => Math.abs(value - theirs[i]!) <= 1e-6 * Math.abs(value)));
}

export default async function radar(): Promise<Row[]> {
  const message = cubeOf([2, 200, 4, 256]);
  const { cube } = message;
  const into = radarCube(message).magnitude();
  const plain = new Float32Array(into.length);
  magnitudeLoop(cube, plain);
  checkSame(into, plain);
  const map = radarCube(message).rangeDoppler().data;

  return [
    ...(await compare(
      'Magnitude of a [2, 200, 4, 256] cube',
      () => radarCube(message).magnitude({ into }),
      [
        memcpyOf(cube, { atMost: 2.5 }),
        {
          name: 'JS loop',
          run: inProcess(() => magnitudeLoop(cube, plain)),
          target: { faster: 10 },
        },
      ],
      cube.byteLength,
    )),
    ...(await compare(
      'Its range-Doppler map in dB',
      () => radarCube(message).rangeDoppler({ measure: 'dB', into: map }),
      [memcpyOf(cube)],
      cube.byteLength,
    )),
  ];
}
