import { describe, expect, test } from 'vitest';
import { MemoryTransport, service, timeToNanoseconds } from 'perception-schemas';
import {
  decodeIdFrame,
  distanceInMetres,
  encodeIdFrame,
  environmentUnits,
  exportJson,
  imuUnits,
  SafetyClient,
  serveSafety,
  serveTimeSync,
  TimeSyncClient,
  unitTypeOf,
  vehicle_interfaces as vi,
  vehicle_interfaces_v1_2 as v12,
} from 'perception-schemas/vehicle';
import { recordingOf, sampleOf } from '../recording/recordings.mjs';
import { percept } from '../support/child.mjs';

const { Header, Distance, Environment, GPS, IDTable, IMU, MotorAxle, MotorSteering, WheelState } =
  vi;
const from = (priority, device_type) => ({
  priority,
  device_type,
  device_id: 'node',
  stamp_type: Header.STAMPTYPE_NONE_UTC_SYNC,
  stamp: { sec: 5, nanosec: 25e7 },
});

/** The document's example of each message, and the size of its data field. */
const EXAMPLES = [
  [
    Distance,
    {
      header: from(Header.PRIORITY_SENSOR, Header.DEVTYPE_ULTRASONIC),
      unit_type: Distance.UNIT_METER,
      min: 0.2,
      max: 8,
      distance: 1.5,
    },
    13,
  ],
  [
    Environment,
    {
      header: from(1, Header.DEVTYPE_ENVIRONMENT),
      unit_type: Environment.UNIT_TEMP_CELSIUS | Environment.UNIT_PRESS_MBAR,
      temperature: 21,
    },
    13,
  ],
  [
    GPS,
    {
      header: from(1, Header.DEVTYPE_GPS),
      gps_status: GPS.GPS_STABLE,
      latitude: 25,
      longitude: 121.5,
    },
    9,
  ],
  [
    IDTable,
    { header: from(Header.PRIORITY_INFO, Header.DEVTYPE_IDTABLE), idtable: ['a', 'éé'] },
    17,
  ],
  [
    IMU,
    {
      header: from(1, Header.DEVTYPE_IMU),
      unit_type: IMU.UNIT_ACC_GS | IMU.UNIT_ROT_DPS,
      orientation: [0, 0, 0, 1],
    },
    41,
  ],
  [MotorAxle, { header: from(2, Header.DEVTYPE_MOTOR_AXLE), dir: -1, pwm: 50, parking: 1 }, 6],
  [
    MotorSteering,
    {
      header: from(2, Header.DEVTYPE_MOTOR_STEERING),
      unit_type: MotorSteering.UNIT_DIST,
      min: -1,
      max: 1,
    },
    17,
  ],
  [
    WheelState,
    {
      header: from(Header.PRIORITY_CONTROL, Header.DEVTYPE_STEERINGWHEEL),
      gear: WheelState.GEAR_DRIVE,
      steering: -2,
    },
    11,
  ],
];

test('defaults, constants and units', () => {
  expect([
    Header.create().priority,
    Distance.create().unit_type,
    Header.DEVTYPE_IMU,
    Header.DEVTYPE_MOTOR_BRAKING,
  ]).toEqual([2, 1, 6, 14]);
  expect([Header.VERSION, v12.Header.VERSION].map((version) => version.toFixed(1))).toEqual([
    '1.3',
    '1.6',
  ]);
  expect(v12.SurroundEmergency.create()).toEqual({
    emergency_percentages: new Float32Array(8).fill(-1),
    lifetime_ms: 500,
  });
  expect([environmentUnits(1), imuUnits(4)]).toEqual([
    { temperature: 'fahrenheit', pressure: 'mbar' },
    { rotation: 'rad/s', acceleration: 'm/s2' },
  ]);
  expect([0, 1, 4, 5].map((flags) => unitTypeOf(imuUnits(flags)))).toEqual([0, 1, 4, 5]);
  expect(distanceInMetres({ unit_type: Distance.UNIT_CENTI, distance: 250 })).toBe(2.5);
  expect(() => unitTypeOf({ rotation: 'rpm' })).toFailWith('INVALID_ARGUMENT');
});

describe('the ID-server frame', () => {
  test('has the header of the document’s example, with the IMU’s real device type', () => {
    const message = IMU.create({
      header: {
        priority: 1,
        device_type: 6,
        device_id: 'Topic_IMU',
        stamp: { sec: 1665981835, nanosec: 921912432 },
      },
      orientation: [1, 0, 0, 0],
    });
    const expected = Buffer.alloc(80);
    expected.write('\x01\x06Topic_IMU');
    expected.writeDoubleLE(Number('1665981835.921912432'), 67);
    expected.set([0x3f, 0x80], 76);
    expect(Buffer.from(encodeIdFrame(IMU, message).subarray(0, 80))).toEqual(expected);
    expected.subarray(67, 75).reverse();
    expected.subarray(76).reverse();
    expect(
      Buffer.from(
        encodeIdFrame(IMU, message, { headerOrder: 'big', dataOrder: 'little' }).subarray(0, 80),
      ),
    ).toEqual(expected);
  });

  test.each(EXAMPLES)(
    'carries example %#, and refuses every shorter or longer frame',
    (type, partial, size) => {
      const message = type.decode(type.encode(type.create(partial)));
      const frame = encodeIdFrame(type, message);
      expect([frame.length, decodeIdFrame(type, frame)]).toEqual([75 + size, message]);
      for (let length = 0; length < frame.length; length++)
        expect(() => decodeIdFrame(type, frame.subarray(0, length))).toFailWith('PAYLOAD_INVALID');
      expect(() => decodeIdFrame(type, Uint8Array.of(...frame, 0))).toFailWith(
        'PAYLOAD_INVALID',
        /ends at/,
      );
    },
  );

  test('has its limits', () => {
    const frameOf = (device_id, length) =>
      encodeIdFrame(
        IDTable,
        IDTable.create({ header: { device_id }, idtable: ['x'.repeat(length)] }),
      );
    const fullest = frameOf('é'.repeat(32), 1267);
    expect([fullest.length, decodeIdFrame(IDTable, fullest).header.device_id]).toEqual([
      1350,
      'é'.repeat(32),
    ]);
    expect(() => frameOf('', 1268)).toFailWith('LIMIT_EXCEEDED', /1351/);
    expect(() => frameOf(`${'é'.repeat(32)}x`, 0)).toFailWith('LIMIT_EXCEEDED', /device id/);
  });
});

describe('the JSON export', () => {
  const exported = async (...args) => {
    let text = '';
    for await (const piece of exportJson(...args)) text += piece;
    return text;
  };
  const imu = {
    header: {
      priority: 1,
      device_type: 6,
      device_id: 'imu_publisher_node',
      stamp: { sec: 1666699999, nanosec: 999999000 },
      ref_publish_time_ms: 50,
    },
    unit_type: 4,
  };
  const IMU_JSON = {
    priority: 1,
    device_type: 6,
    device_id: 'imu_publisher_node',
    frame_id: 0,
    stamp_type: 0,
    stamp: 1666699999.999999,
    ref_publish_time_ms: 50,
    unit_type: 4,
    orientation: [0, 0, 0, 0],
    angular_velocity: [0, 0, 0],
    linear_acceleration: [0, 0, 0],
  };

  test('groups by time, and loses nothing', async () => {
    const message = Distance.create({
      header: { frame_id: 2n ** 60n + 1n },
      min: Math.fround(0.2),
      max: NaN,
    });
    const at = (milliseconds, topic) => ({
      time: BigInt(milliseconds) * 1_000_000n,
      topic,
      type: Distance,
      message,
    });
    const text = await exported([at(1010, 'a'), at(1020, '"b'), at(1030, 'a'), at(1100, 'a')], {
      interval: 100,
    });
    expect(
      Object.entries(JSON.parse(text)).map(([time, topics]) => [time, Object.keys(topics)]),
    ).toEqual([
      ['1.0', ['a', '"b']],
      ['1.000000001', ['a']],
      ['1.1', ['a']],
    ]);
    expect(text).toMatch(/"frame_id":1152921504606846977,.*"min":0.2,"max":null/);
    expect(await exported([])).toBe('{}\n');
    await expect(exported([at(9, 'a'), at(8, 'b')])).rejects.toThrow(/must be in order/);
  });

  test('gives the document’s example, from a recording', async (context) => {
    const path = await recordingOf(context, [{ ...sampleOf('rt/topic_IMU', IMU, imu), type: IMU }]);
    expect(JSON.parse(percept('export', path).stdout)).toEqual({ '0.0': { topic_IMU: IMU_JSON } });
  });
});

describe('TimeSync', () => {
  test('takes the offset from the middle of the round trip', async () => {
    const transport = new MemoryTransport();
    serveTimeSync(transport, { clock: () => 5_000_000_000n, utc: true });
    const ticks = [1_000_000n, 2_000_000n, 3_000_000n];
    const client = new TimeSyncClient(transport, { clock: () => ticks.shift(), timeout: 5000 });
    expect(client.stampType).toBe(Header.STAMPTYPE_NO_SYNC);
    expect(await client.sync()).toBe(4_998_500_000n);
    expect([timeToNanoseconds(client.now()), client.stampType]).toEqual([
      5_001_500_000n,
      Header.STAMPTYPE_UTC_SYNC,
    ]);
  });

  test('discards slow and timeless replies, and retries', async () => {
    const transport = new MemoryTransport();
    const codes = [1, 0, 1];
    service(transport, 'timesync_0', vi.TimeSync).serve(({ request_time }) => ({
      response_code: codes.shift() ?? 0,
      request_time,
      response_time: { sec: 1, nanosec: 0 },
    }));
    const ticks = [0n, 2_000_001n];
    const client = new TimeSyncClient(transport, {
      clock: () => ticks.shift() ?? 0n,
      timeout: 5000,
      retryDelay: 0,
    });
    expect([await client.sync(), codes]).toEqual([1_000_000_000n, []]);
    await expect(client.sync()).rejects.toMatchObject({ code: 'SYNC_FAILED' });
  });

  test('keeps trying until a server appears', async () => {
    const [transport, stopping] = [new MemoryTransport(), new AbortController()];
    const client = new TimeSyncClient(transport, { retryDelay: 1, accuracy: 1000 });
    const running = client.keepSynced({ signal: stopping.signal });
    serveTimeSync(transport);
    await expect
      .poll(() => client.stampType, { timeout: 10_000 })
      .toBe(Header.STAMPTYPE_NONE_UTC_SYNC);
    stopping.abort();
    await running;
  });

  test('outlives a server that fails, and ends quietly once it is aborted', async () => {
    const [transport, stopping] = [new MemoryTransport(), new AbortController()];
    let requests = 0;
    transport.serve('timesync_0', async () => {
      if (++requests < 3) throw new Error('No fix yet');
      stopping.abort();
      await transport.close();
      return new Promise(() => {});
    });
    const client = new TimeSyncClient(transport, { retryDelay: 1, timeout: 5000 });
    await client.keepSynced({ signal: stopping.signal });
    expect(requests).toBe(3);
  });
});

describe('Safety', () => {
  test('a retry never replaces a newer value', async () => {
    const transport = new MemoryTransport();
    const client = new SafetyClient(transport, { retryDelay: 20 });
    const allClear = client.register('sonar', 0);
    serveSafety(transport);
    await client.register('sonar', 1);
    await allClear;
    expect([...(await client.request())]).toEqual([['sonar', 1]]);
  });

  test('the other revision is refused, not misread', async () => {
    const transport = new MemoryTransport();
    serveSafety(transport);
    await expect(
      new SafetyClient(transport, { revision: 'v1.2' }).register('a', { lifetime_ms: 1 }),
    ).rejects.toMatchObject({ code: 'REQUEST_FAILED' });
    expect(await new SafetyClient(transport).request()).toEqual(new Map());
  });

  test('keeps the latest value, unchecked, and answers `all` in order', async () => {
    const transport = new MemoryTransport();
    const client = new SafetyClient(transport, { retryDelay: 5 });
    const early = client.request();
    serveSafety(transport, { maxDevices: 2 });
    expect(await early).toEqual(new Map());
    const taken = [];
    for (const entry of [
      ['rear', 0.5],
      ['front', 0.25],
      ['rear', 7],
      ['side', 1],
    ])
      taken.push(await client.register(...entry));
    expect(taken).toEqual([true, true, true, false]);
    expect([...(await client.request('all'))]).toEqual([
      ['front', 0.25],
      ['rear', 7],
    ]);
    expect([...(await client.request('front'))]).toEqual([['front', 0.25]]);
    expect(
      await service(transport, 'safety_0_Req', vi.SafetyReq).call({ device_id: 'side' }),
    ).toMatchObject({ response: false, device_ids: [] });
  });

  test('in v1.2 expires entries and answers `nearest`', async () => {
    const transport = new MemoryTransport();
    serveSafety(transport, { revision: 'v1.2' });
    const client = new SafetyClient(transport, { revision: 'v1.2' });
    const levels = (front, back) => [front, back, -1, -1, -1, -1, -1, -1];
    await client.register('a', { emergency_percentages: levels(0.5, 0), lifetime_ms: 1e6 });
    await client.register('b', { emergency_percentages: levels(0.25, 0.75), lifetime_ms: 1e6 });
    await client.register('brief', { emergency_percentages: levels(1, 1), lifetime_ms: 1 });
    await expect.poll(async () => [...(await client.request()).keys()]).toEqual(['a', 'b']);
    expect([...(await client.request('nearest')).get('nearest').emergency_percentages]).toEqual(
      levels(0.5, 0.75),
    );
    expect(
      await service(transport, 'safety_0_Reg', v12.SafetyReg).call({
        device_id_vec: ['a'],
        emergency_scores: [],
      }),
    ).toEqual({ response: false });
  });
});

test('the IDServer service takes the document’s request', async () => {
  const server = service(new MemoryTransport(), 'id_server', vi.IDServer);
  server.serve(({ request_code }) => ({ response: request_code === 'getTable', content: '' }));
  expect(
    (await server.call(vi.IDServer.request.create({ request_code: 'getTable' }))).response,
  ).toBe(true);
});
