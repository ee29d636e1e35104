import { spawnSync } from 'node:child_process';
import { describe, expect, test as plainTest } from 'vitest';
import { kernelSets } from 'perception-schemas';
import { explainDenial } from '../../dist/cli/doctor-advice.js';
import { test } from '../frames/fixtures.mjs';
import { root, runNode } from '../support/child.mjs';

const DOCTOR = ['dist/cli/main.js', 'doctor'];

function examine(args, options) {
  const { status, stdout, stderr } = runNode([...DOCTOR, '--json', ...args], options);
  expect(stderr).toBe('');
  const { ok, checks } = JSON.parse(stdout);
  expect(status).toBe(ok ? 0 : 1);
  return { ok, ...checks };
}

const finding = (status, words) => ({ status, detail: expect.stringMatching(words) });

describe('percept doctor', () => {
  test('describes the system', () => {
    const { stdout } = runNode(DOCTOR);
    expect(stdout).toMatch(new RegExp(`^ok +kernel set +${kernelSets().active},`, 'm'));
    expect(stdout).toMatch(/^ok +system calls /m);
    expect(stdout).toMatch(/^ok +allocators .*memfd/m);
    expect(stdout).not.toContain('producer  ');
  });

  test("maps a producer's buffers, and nothing else that it holds", () => {
    const producer = `
      const { allowConsumer, BufferPool } = require('perception-schemas');
      const pool = new BufferPool({ width: 8, height: 8, format: 'GREY', count: +process.argv[1] || 1, kind: 'memfd' });
      if (process.argv[1] === '0') pool.close();
      process.title = '\\x1b[2Jcamera';
      allowConsumer('any');
      const args = [...${JSON.stringify(DOCTOR)}, '--pid', process.pid];
      process.exitCode = require('child_process').spawnSync(process.execPath, args, { stdio: 'inherit' }).status;
      pool.close();`;
    const streaming = runNode(['-e', producer, '3']);
    expect(streaming.stdout).toMatch(
      /^ok +producer .*camera"\): mapped 3 of 3 buffers \(3 memfd\)/m,
    );
    expect(streaming.stdout).not.toContain('\x1b');
    expect(streaming.status).toBe(0);

    const idle = runNode(['-e', producer, '0']);
    expect(idle.stdout).toMatch(/^fail +producer .*holds no buffer\n +- Check that/m);
    expect(idle.status).toBe(1);
  });

  test('fails for a producer that has gone', async ({ producer }) => {
    await producer.stop();
    const report = examine(['--pid', producer.pid]);
    expect(report).toMatchObject({ ok: false, producer: finding('fail', /not running/) });
    expect(report.producer.remedies.join()).toContain('--pid=host');
  });

  test('blames a seccomp filter, not the producer', ({ producer }) => {
    const launch = ['test/frames/launch.py', 'without', 'pidfd_open', process.execPath];
    const { stdout } = spawnSync(
      'python3',
      [...launch, ...DOCTOR, '--json', '--pid', producer.pid],
      { cwd: root },
    );
    expect(JSON.parse(stdout).checks).toMatchObject({
      systemCalls: finding('fail', /seccomp/),
      producer: finding('fail', /cannot be tried/),
    });
  });

  plainTest('reports a kernel set that cannot run', () => {
    const report = examine([], { env: { PERCEPT_SIMD: 'mmx' } });
    expect(report).toMatchObject({ ok: false, kernelSet: finding('fail', /mmx/) });
  });

  plainTest.for(['0', '-1', '1.5', 'self', '99999999999'])('refuses --pid %s', (pid) => {
    const { status, stdout, stderr } = runNode([...DOCTOR, '--pid', pid]);
    expect([status, stdout]).toEqual([2, '']);
    expect(stderr).toMatch(/^[^\n]*--pid[^\n]*\n/);
  });
});

describe('the explanation of a denial', () => {
  const user = {
    uids: [1000, 1000, 1000],
    gids: [44, 44, 44],
    effectiveCapabilities: 0n,
    permittedCapabilities: 0n,
    dumpable: true,
  };
  const capable = { ...user, effectiveCapabilities: 1n << 19n };

  plainTest.for([
    ['another saved uid', user, { ...user, uids: [1000, 1000, 0] }, 1, /uid 0/],
    ['another group', user, { ...user, gids: [7, 7, 7] }, 1, /gid 7/],
    ['a capability', user, { ...user, permittedCapabilities: 1n << 23n }, 1, /capabilities/],
    ['a producer that is not dumpable', user, { ...user, dumpable: false }, 0, /DUMPABLE/],
    ['a hidden producer', user, undefined, 0, /hides/],
    ['Yama scope 2', user, user, 2, /scope 2/],
    ['Yama scope 3', capable, undefined, 3, /scope 3/],
    ['no visible obstacle', capable, { ...user, uids: [0, 0, 0] }, 1, /security module/],
  ])('names %s', ([, self, producer, yamaScope, words]) => {
    expect(explainDenial({ self, yamaScope }, producer).detail).toMatch(words);
  });
});
