import assert from 'node:assert/strict';
import { execFile } from 'node:child_process';
import { chmodSync, readFileSync, writeFileSync } from 'node:fs';
import { after, before, describe, test } from 'node:test';
import { bufferFrom, devices, mapperFor, start } from './kit.mjs';

// Commands that start the rest of their arguments.
const USER = ['setpriv', '--reuid=1000', '--regid=1000', '--clear-groups'];
/** What systemd does for AmbientCapabilities=CAP_SYS_PTRACE. */
const USER_WITH_PTRACE = [...USER, '--inh-caps=+sys_ptrace', '--ambient-caps=+sys_ptrace'];
const CONTAINER = ['unshare', '--pid', '--kill-child', '--mount-proc'];

const setYamaScope = (scope) => writeFileSync('/proc/sys/kernel/yama/ptrace_scope', `${scope}`);
const startService = (launcher) => start(...launcher, 'node', 'test/dmabuf/service.mjs');

async function doctor(launcher, pid) {
  const [program, ...args] = [...launcher, 'node', 'dist/cli/main.js', 'doctor', '--json'];
  const report = await new Promise((resolve) => {
    execFile(program, [...args, '--pid', pid], (error, stdout, stderr) =>
      resolve({ status: error?.code ?? 0, stdout, stderr }),
    );
  });
  assert.equal(report.stderr, '');
  const { ok, checks } = JSON.parse(report.stdout);
  assert.equal(report.status, ok ? 0 : 1);
  return checks;
}

function assertFinding(finding, status, words) {
  assert.match([finding.detail, ...finding.remedies].join('\n'), words);
  assert.equal(finding.status, status);
}

function assertDenied({ code, remedy }) {
  assert.equal(code, 'PERMISSION_DENIED');
  assert.match(remedy, /CAP_SYS_PTRACE.*allowConsumer/);
}

// In order: each test starts from the permissions that the last one left.
describe('an unprivileged consumer', () => {
  let producer, consumer, capable, message;

  before(() => {
    setYamaScope(1);
    [producer, consumer, capable] = [USER, USER, USER_WITH_PTRACE].map(startService);
  });
  after(() => Promise.all([producer, consumer, capable].map(({ stop }) => stop())));

  test('has a producer that uses the best allocator open to it', async () => {
    assert.equal((await producer.ask('produce', 1, 'dma-heap')).code, 'ALLOCATOR_UNAVAILABLE');
    assert.equal((await producer.ask('produce', 1)).kind, 'memfd');
    chmodSync('/dev/udmabuf', 0o666);
    assert.equal((await producer.ask('produce', 1)).kind, 'udmabuf');
    chmodSync('/dev/dma_heap/system', 0o444);
    message = await producer.ask('produce', 77);
    assert.equal(message.kind, 'dma-heap');
  });

  test('is refused under Yama scope 1, and told the remedy', async () => {
    assertDenied(await consumer.ask('read', message));
    const checks = await doctor(USER, producer.pid);
    assertFinding(checks.yama, 'warn', /scope 1/);
    assertFinding(checks.producer, 'fail', /Yama scope 1.*AmbientCapabilities.*allowConsumer/s);
    assertFinding(checks.allocators, 'ok', /^dma-heap, udmabuf, memfd \(heaps: "system"\)/);
  });

  test('is still refused when the producer names another', async () => {
    await producer.ask('allowConsumer', capable.pid);
    assertDenied(await consumer.ask('read', message));
  });

  test('reads once the producer names it, and until it names another', async () => {
    await producer.ask('allowConsumer', consumer.pid);
    assert.equal(await consumer.ask('read', message), 77);
    assert.equal(await consumer.ask('read', message), 77);
    await producer.ask('allowConsumer', capable.pid);
    assertDenied(await consumer.ask('read', await producer.ask('produce', 2)));
  });

  test("reads after allowConsumer('any')", async () => {
    await producer.ask('allowConsumer', 'any');
    assert.equal(await consumer.ask('read', await producer.ask('produce', 78)), 78);
    const checks = await doctor(USER, producer.pid);
    assertFinding(checks.producer, 'ok', /mapped 5 of 5 buffers \(1 memfd, 4 dma-buf\)/);
  });

  test("needs CAP_SYS_PTRACE for root's camera", async () => {
    const rootMessage = await bufferFrom('dma-heap', 79);
    assertDenied(await consumer.ask('read', rootMessage));
    assert.equal(await capable.ask('read', rootMessage), 79);
    const [without, withIt] = await Promise.all(
      [USER, USER_WITH_PTRACE].map((launcher) => doctor(launcher, devices.pid)),
    );
    assertFinding(without.producer, 'fail', /uid 0, and this process as uid 1000.*Ambient/s);
    assertFinding(withIt.producer, 'ok', /lends its descriptors/);
  });

  test('is told to share the pid namespace', async () => {
    const checks = await doctor([...CONTAINER, ...USER], producer.pid);
    assertFinding(checks.pidNamespace, 'warn', /--pid=host/);
    assertFinding(checks.producer, 'fail', /not running in this pid namespace.*--pid=host/s);
  });

  test('is told that a producer in its own pid namespace sends another pid', async (t) => {
    const container = start(...CONTAINER, 'cat');
    t.after(container.stop);
    await container.ask('to echo once it runs');
    const pid = readFileSync(`/proc/${container.pid}/task/${container.pid}/children`, 'utf8');
    const checks = await doctor(USER_WITH_PTRACE, pid.trim());
    assertFinding(checks.producer, 'fail', /its messages say 1\n.*--pid=host/);
  });

  test('needs CAP_SYS_PTRACE under Yama scope 2, whatever the producer says', async () => {
    setYamaScope(2);
    const next = await producer.ask('produce', 80);
    assertDenied(await consumer.ask('read', next));
    assert.equal(await capable.ask('read', next), 80);
  });

  // Last, because only a reboot lowers this scope.
  test('is refused under Yama scope 3, as root is', async (t) => {
    setYamaScope(3);
    assert.throws(() => mapperFor(t).map(message), { code: 'PERMISSION_DENIED' });
    assertFinding((await doctor([], producer.pid)).producer, 'fail', /scope 3.*reboot/s);
  });
});
