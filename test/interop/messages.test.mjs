// `npm run test:interop -- --update` records the peers' bytes in test/msgs/fixtures again.
import { execFileSync } from 'node:child_process';
import { beforeAll, describe, expect, test } from 'vitest';
import { hex } from '../cdr/support.mjs';
import { VARIANTS, builtIn, plain, sample, toHex } from '../msgs/samples.mjs';
import { root } from '../support/child.mjs';

const ANNOTATIONS = [
  'ImageAnnotationsV1',
  'CircleAnnotationV1',
  'PointsAnnotationV1',
  'TextAnnotationV1',
];

/**
 * A peer is asked about every built-in name, or `only` about some. `layouts` are those that it has
 * in place of the plain ones, it `differs` from us on a few types, and it shares `count` with us.
 */
const PEERS = [
  {
    name: 'edgefirst-4',
    command: ['current', 'rust'],
    layouts: [...ANNOTATIONS, 'GPSRAWPadded'],
    count: 83,
  },
  {
    name: 'edgefirst-3',
    command: ['legacy', 'rust'],
    layouts: [...ANNOTATIONS, 'CameraFrameV3', 'ModelInfoV3', 'GPSRAWPadded'],
    count: 82,
  },
  {
    name: 'edgefirst-2',
    command: ['legacy-2', 'python'],
    layouts: [...ANNOTATIONS, 'LocationFixV1', 'ModelInfoV3'],
    // Its Grid has one byte in place of the cells, and it cannot encode the other three.
    differs: ['foxglove_msgs.Grid', 'std_msgs.Byte', 'std_msgs.ByteMultiArray', 'std_msgs.Char'],
    count: 125,
  },
  {
    name: 'edgefirst-1',
    command: ['legacy-1', 'python'],
    only: ['edgefirst_msgs.MaskV1', 'edgefirst_msgs.ModelV1'],
    count: 2,
  },
  { name: 'rosbags-humble', command: ['current', 'rosbags', 'humble'], count: 145 },
  {
    name: 'rosbags-lyrical',
    command: ['current', 'rosbags', 'lyrical'],
    layouts: ['RangeIron'],
    differs: ['lifecycle_msgs.TransitionEvent'],
    count: 163,
  },
];

function schemaOf({ name: owner, fields }) {
  return {
    name: owner,
    fields: fields.map(({ name, type, array }) => ({
      owner: owner.split('/').at(-1),
      name,
      type: typeof type === 'string' ? type : schemaOf(type),
      array: array !== undefined,
    })),
  };
}

/** What the peer wrote and read for each variant of each type that it has, by label. */
function ask([environment, ...args], labels) {
  const requests = labels.map((label) => {
    const type = builtIn.get(label);
    const samples = VARIANTS.map((variant) => sample(type, variant)).map((message) => ({
      message: plain(message),
      bytes: toHex(type.encode(message)),
    }));
    return { schema: schemaOf(type), definition: type.definition, samples };
  });
  const script = ['scripts/python.sh', environment, 'test/interop/messages_peer.py', ...args];
  const options = { cwd: root, input: JSON.stringify(requests), maxBuffer: 2 ** 28 };
  const answers = JSON.parse(execFileSync('sh', script, options));
  return new Map(
    labels.map((label, index) => [label, answers[index]]).filter(([, answer]) => answer),
  );
}

/** One label for each name on the wire. */
function labelsWith(layouts) {
  const byName = new Map();
  for (const [label, { name }] of builtIn) {
    const isPlain = label === name.replace('/msg/', '.');
    if (layouts.includes(label.split('.')[1]) || (isPlain && !byName.has(name)))
      byName.set(name, label);
  }
  return [...byName.values()];
}

function expectAgreement(answers) {
  for (const [label, samples] of answers) {
    const type = builtIn.get(label);
    for (const variant of VARIANTS) {
      const message = sample(type, variant);
      const ours = { message: plain(message), bytes: toHex(type.encode(message)) };
      expect.soft(samples[variant], `${label} ${variant}`).toEqual(ours);
      if (samples[variant].bytes !== ours.bytes) break;
      expect(type.decode(hex(samples[variant].bytes), { exact: true })).toEqual(message);
    }
  }
}

async function expectFixture(name, answers, variantsOf) {
  const entries = [...answers].flatMap(([label, samples]) =>
    variantsOf(label).map((variant) => [`${label} ${variant}`, samples[variant].bytes]),
  );
  const text = `${JSON.stringify(Object.fromEntries(entries), null, 2)}\n`;
  await expect(text).toMatchFileSnapshot(`../msgs/fixtures/${name}.json`);
}

const answersOf = new Map();

beforeAll(() => {
  for (const { name, command, layouts = [], differs = [], only } of PEERS) {
    const labels = only ?? labelsWith(layouts).filter((label) => !differs.includes(label));
    answersOf.set(name, ask(command, labels));
  }
}, 900_000);

/** The first peer that has a definition of its own for the type. */
const firstPeerOf = (label) => PEERS.find(({ name }) => answersOf.get(name).has(label))?.name;

describe.for(PEERS)('$name', ({ name, count }) => {
  test('writes our bytes and reads our values', () => {
    expectAgreement(answersOf.get(name));
    expect(answersOf.get(name).size).toBe(count);
  });

  test('wrote the fixtures', async () => {
    await expectFixture(name, answersOf.get(name), (label) => {
      if (firstPeerOf(label) !== name) return [];
      return label.startsWith('edgefirst_msgs') ? [0, 1, 2] : [1];
    });
  });
});

test('rosbags agrees on every type, given the definition that we print', async () => {
  const answers = ask(['current', 'rosbags'], [...builtIn.keys()]);
  expect(answers.size).toBe(builtIn.size);
  expectAgreement(answers);
  await expectFixture('rosbags-our-definitions', answers, (label) =>
    firstPeerOf(label) ? [] : [1],
  );
});

test('the official package vouches for every edgefirst_msgs type that it has', () => {
  const labels = [...builtIn.keys()].filter((label) => label.startsWith('edgefirst_msgs'));
  expect(labels.filter((label) => !firstPeerOf(label))).toEqual([
    // The planes have no codec of their own there, and are checked inside their frames.
    'edgefirst_msgs.CameraPlane',
    'edgefirst_msgs.DmaBufferSpec',
    'edgefirst_msgs.ServiceHeader',
    'edgefirst_msgs.TensorPlane',
  ]);
});
