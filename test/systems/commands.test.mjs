import { expect, test } from 'vitest';
import { loadStructs } from 'perception-schemas/layout';
import { provizio } from 'perception-schemas/provizio';
import { vehicle_interfaces, vehicle_interfaces_v1_2 } from 'perception-schemas/vehicle';
import { project } from '../layout/schemas.mjs';
import { recordingOf, sampleOf } from '../recording/recordings.mjs';
import { percept, runNode } from '../support/child.mjs';

test('topics and echo know each system’s samples, which come with no schema', async (context) => {
  const samples = [
    {
      ...sampleOf('rt/provizio_radar_info', provizio.radar_info, { current_range: 2 }),
      encoding: '',
    },
    sampleOf('old', vehicle_interfaces.GPS, { latitude: 1 }),
    sampleOf('new', vehicle_interfaces_v1_2.GPS, { altitude: 2 }),
    {
      key: 'dmc_robo/r/health/state',
      payload: Buffer.from('{"uptime_s":NaN,"ts_ms":1}'),
      encoding: '',
    },
  ];
  const path = await recordingOf(context, samples, { onWarning() {} });
  expect(
    percept('echo', '**', path)
      .stdout.trim()
      .split('\n')
      .map((line) => JSON.parse(line)),
  ).toMatchObject([
    { type: 'provizio/msg/radar_info', message: { current_range: 2 } },
    { type: 'vehicle_interfaces/msg/GPS', message: { latitude: 1 } },
    { type: 'vehicle_interfaces/msg/GPS', message: { altitude: 2 } },
    { type: 'dmc_robo health/state', message: { uptime_s: null, ts_ms: 1 } },
  ]);
  expect(percept('topics', path).stdout).toMatch(
    /rt\/provizio_radar_info +provizio\/msg\/radar_info/,
  );
});

test('echo decodes structs by the schemas that it is given', async (context) => {
  const yaml = 'schemas: { Tick: { fields: { uint64 count: {}, "float[2] xy": {} } } }';
  const folder = project(context, { 'tick.yaml': yaml });
  const { Tick } = loadStructs(`${folder}/tick.yaml`);
  const payload = Tick.encode({ count: 2n ** 63n, xy: [1, 2] });
  const path = await recordingOf(context, [{ key: 'tick', payload, encoding: Tick.encoding }]);
  expect(JSON.parse(percept('echo', 'tick', path, '--structs', folder).stdout)).toMatchObject({
    type: 'Tick',
    message: { count: '9223372036854775808', xy: [1, 2] },
  });
});

test.each([
  ['provizio-entities', /^Car 7 at 20 m, in free space\nPedestrian 8 at 40 m, outside it\n$/],
  ['vehicle-safety', /offset 3\.0 s\nfront_sonar 0\.75\n88 bytes/],
  ['dmc-robot', /1550 1440[^]*stopped/],
])('the example %s runs', (name, output) => {
  expect(runNode(['--import', 'tsx', `examples/${name}.ts`])).toMatchObject({
    status: 0,
    stdout: expect.stringMatching(output),
  });
});
