import { constants, readFileSync, readlinkSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { describe, expect } from 'vitest';
import { addon } from '../../dist/addon/index.js';
import { CLEAN, inChild, test } from './fixtures.mjs';
import { firstByte, FrameMapper, held } from './kit.mjs';

const O_PATH = 0o10000000;

function expectRefusal(mapper, message, code, words) {
  const before = held();
  expect(() => mapper.map(message)).toFailWith(code, words);
  expect(held()).toEqual(before);
}

describe('a descriptor that is not a buffer', () => {
  test.for([
    ['a pipe', ['pipe']],
    ['a socket', ['socket']],
    ['a kernel object', ['eventfd']],
    ['a file or device', ['open', '/dev/zero', constants.O_RDONLY]],
    ['a file or device', ['open', '/dev/shm', constants.O_RDONLY]],
  ])('is refused: %s', async ([what, command], { producer, mapper }) => {
    const fd = await producer.ask(...command);
    expectRefusal(mapper, producer.message(fd), 'NOT_A_BUFFER', new RegExp(`is ${what}`));
  });

  test.for([
    ['a file', tmpdir(), '', false],
    ['an unlinked file', tmpdir(), '', true],
    ['a file on tmpfs', '/dev/shm', '', false],
    ['a file named as if it were unlinked', '/dev/shm', ' (deleted)', false],
  ])('is refused: %s', async ([, ...file], { producer, mapper, onTestFinished }) => {
    const [fd, path] = await producer.ask('file', ...file);
    onTestFinished(() => rmSync(path, { force: true }));
    expectRefusal(mapper, producer.message(fd), 'NOT_A_BUFFER', /a file/);
  });

  test.for([constants.O_WRONLY, O_PATH])(
    'is refused: a memfd opened with flags %i',
    async (flags, { producer, mapper }) => {
      const memory = await producer.ask('memfd', 4096);
      const fd = await producer.ask('open', `/proc/self/fd/${memory}`, flags);
      expectRefusal(mapper, producer.message(fd), 'NOT_A_BUFFER', /read access/);
    },
  );

  test('does not cost us our lock on its file', async ({ producer, onTestFinished }) => {
    const [, path] = await producer.ask('file', tmpdir());
    onTestFinished(() => rmSync(path));
    const scenario = async ({ FrameMapper, producer, assert, fs, data }) => {
      const fd = await producer.ask('open', data, fs.constants.O_RDWR);
      assert.throws(() => new FrameMapper().map(producer.message(fd)), { code: 'NOT_A_BUFFER' });
      assert.equal(await producer.ask('isLocked', fd), true);
    };
    expect(inChild(scenario, { launch: ['locking', path], data: path })).toEqual(CLEAN);
  });
});

describe('a message', () => {
  test('cannot name a closed descriptor', ({ producer, mapper }) => {
    expectRefusal(mapper, producer.message(900), 'DESCRIPTOR_CLOSED', /Descriptor 900/);
  });

  test('cannot name a dead process', async ({ producer, mapper }) => {
    const message = await producer.frameOf(1);
    await producer.stop();
    expectRefusal(mapper, message, 'PRODUCER_GONE', new RegExp(`${producer.pid}`));
  });

  test('cannot name a zombie whose buffer is cached', async ({ producer, mapper }) => {
    const message = await producer.frameOf(1);
    firstByte(mapper, message);
    void producer.stop();
    // Node reaps it only when the event loop turns.
    while (!/\) Z /.test(readFileSync(`/proc/${producer.pid}/stat`, 'utf8')));
    expect(() => mapper.map(message)).toFailWith('PRODUCER_GONE');
    expect(mapper.stats().mappings).toBe(0);
  });

  test('cannot reach past its buffer, cached or not', async ({ producer, mapper }) => {
    const message = await producer.frameOf(1);
    expectRefusal(mapper, { ...message, length: 4097 }, 'BUFFER_TOO_SMALL', /4096 .* 4097/);
    firstByte(mapper, message);
    expectRefusal(mapper, { ...message, length: 2 ** 32 - 1 }, 'BUFFER_TOO_SMALL');
    expectRefusal(mapper, producer.message(await producer.ask('memfd', 0)), 'BUFFER_TOO_SMALL');
  });

  test('cannot name a buffer over the limit', async ({ producer, mapper }) => {
    const message = producer.message(await producer.ask('memfd', 2 ** 40));
    expectRefusal(mapper, message, 'LIMIT_EXCEEDED', /maxBufferBytes/);
  });

  test.for([
    [{ pid: 0 }, 'FRAME_INVALID'],
    [{ pid: 2 ** 32 - 1 }, 'FRAME_INVALID'],
    [{ fd: -1 }, 'FRAME_INVALID'],
    [{ length: 0 }, 'FRAME_INVALID'],
    [{ width: 0 }, 'FRAME_INVALID'],
    [{ height: 33 }, 'FRAME_INVALID'],
    [{ width: 2 ** 32 - 1, height: 2 ** 32 - 1 }, 'FRAME_INVALID'],
    [{ stride: 2 ** 32 - 1 }, 'FRAME_INVALID'],
    [{ fd: '3' }, 'INVALID_ARGUMENT'],
    [{ length: 1.5 }, 'INVALID_ARGUMENT'],
    [{ fourcc: undefined }, 'INVALID_ARGUMENT'],
  ])('cannot have %o', async ([fields, code], { producer, mapper }) => {
    expectRefusal(mapper, { ...(await producer.frameOf(1)), ...fields }, code);
  });

  test('must be decoded first', ({ mapper }) => {
    expect(() => mapper.map(null)).toFailWith('INVALID_ARGUMENT', /DmaBuffer/);
    expect(() => mapper.map(new Uint8Array(64))).toFailWith('INVALID_ARGUMENT');
  });
});

describe('the system', () => {
  test('may refuse permission, and the error has the remedies', () => {
    const scenario = async ({ FrameMapper, producer, assert, held }) => {
      const mapper = new FrameMapper();
      const message = await producer.frameOf(1);
      await producer.ask('refuseTracing');
      const before = held();
      const isRoot = process.geteuid() === 0;
      if (isRoot) process.seteuid(65534);
      assert.throws(() => mapper.map(message), {
        code: 'PERMISSION_DENIED',
        value: producer.pid,
        remedy: /CAP_SYS_PTRACE.*PR_SET_PTRACER/,
      });
      if (isRoot) process.seteuid(0);
      assert.deepEqual(held(), before);
    };
    expect(inChild(scenario)).toEqual(CLEAN);
  });

  test('may lack pidfds', () => {
    const scenario = async ({ FrameMapper, producer, assert }) => {
      const message = await producer.frameOf(1);
      assert.throws(() => new FrameMapper().map(message), { code: 'UNSUPPORTED_SYSTEM' });
    };
    expect(inChild(scenario, { launch: ['without', 'pidfd_open'] })).toEqual(CLEAN);
  });

  test('may run out of descriptors at any step, and recover', () => {
    const scenario = async ({ FrameMapper, BufferPool, producer, assert, fs, firstByte }) => {
      const mapper = new FrameMapper();
      const message = await producer.frameOf(1);
      const taken = [];
      assert.throws(() => {
        for (;;) taken.push(fs.openSync('/dev/null'));
      });
      for (let free = 0; free < 2; free++) {
        assert.throws(() => mapper.map(message), { code: 'OUT_OF_DESCRIPTORS' });
        assert.throws(() => new BufferPool({ width: 2, height: 2, format: 'GREY' }), {
          code: 'OUT_OF_DESCRIPTORS',
        });
        fs.closeSync(taken.pop());
      }
      assert.equal(firstByte(mapper, message), 1);
    };
    expect(inChild(scenario, { launch: ['descriptors', '100'] })).toEqual(CLEAN);
  });
});

describe('options', () => {
  test('allow admits a producer only if it is in every list', async ({ producer }) => {
    const message = await producer.frameOf(1);
    const matching = {
      pids: [1, producer.pid],
      uids: [process.geteuid()],
      executables: [readlinkSync(`/proc/${producer.pid}/exe`)],
    };
    const admitting = new FrameMapper({ allow: matching });
    expect(firstByte(admitting, message)).toBe(1);
    admitting.close();

    const others = { pids: [], uids: [process.geteuid() + 1], executables: [process.execPath] };
    for (const [list, values] of Object.entries(others)) {
      const mapper = new FrameMapper({ allow: { ...matching, [list]: values } });
      expectRefusal(mapper, message, 'PRODUCER_NOT_ALLOWED', new RegExp(`allow.${list}`));
    }
  });

  test.for([
    null,
    { allow: { pid: [1] } },
    { allow: { pids: 1 } },
    { allow: { uids: [-1] } },
    { allow: { executables: ['camera'] } },
    { maxMappings: -1 },
    { maxBufferBytes: 0 },
    { fenceTimeout: NaN },
    { faultGuard: 'no' },
  ])('cannot be %j', (options) => {
    expect(() => new FrameMapper(options)).toFailWith('INVALID_ARGUMENT');
  });
});

test('the core does not trust the facade', () => {
  const core = addon();
  const pool = core.createPool(2, 4096, 1, 0);
  const mapper = core.createMapper({ maxMappings: 1, maxBufferBytes: 4096, fenceTimeout: 0 });
  const [pid, fd, receipt] = [process.pid, core.poolDescriptor(pool, 0), new Float64Array(2)];
  for (const misuse of [
    () => core.lendFromMapper(pool, pid, fd, 1, receipt),
    () => core.lendFromMapper({}, pid, fd, 1, receipt),
    () => core.lendFromMapper(mapper, 0, fd, 1, receipt),
    () => core.lendFromMapper(mapper, pid, fd, 0, receipt),
    () => core.lendFromMapper(mapper, pid, fd, 1, new Float64Array(1)),
    () => core.lendFromPool(pool, 1, 1, receipt),
    () => core.lendFromPool(pool, 0, 2 ** 20, receipt),
    () => core.createPool(3, 4096, 1, 0),
    () => core.readByRecipe(pid, fd, 2 ** 20, false),
    () => core.endLoan('1'),
  ]) {
    expect(misuse).toFailWith('INVALID_ARGUMENT');
  }
  expect(core.mapperStats(mapper).frames).toBe(0);
  core.clearMapper(mapper);
  core.clearPool(pool);
});
