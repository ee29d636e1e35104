import fc from 'fast-check';
import { afterEach, describe, expect, test, vi } from 'vitest';
import { iteratePoints, MemoryTransport } from 'perception-schemas';
import {
  Deadman,
  dmcCodec,
  dmcKey,
  DmcRobot,
  H264Assembler,
  imuToRos,
  jpegToRos,
  lidarFront,
  packMono1,
  parseDmcKey,
  pulseWidths,
  scanToCloud,
  unpackMono1,
} from 'perception-schemas/dmc';
import { take } from '../transport/contract.mjs';

const ts_ms = 1735467890123;
/** The document's examples. */
const PAYLOADS = {
  'motor/cmd': { v_l: 0.1, v_r: 0.12, unit: 'mps', deadman_ms: 300, seq: 184, ts_ms },
  'motor/telemetry': {
    pw_l: 1550,
    pw_r: 1440,
    pw_l_raw: 1550,
    pw_r_raw: 1440,
    cmd_v_l: 0.1,
    cmd_v_r: 0.12,
    cmd_unit: 'mps',
    cmd_deadman_ms: 300,
    cmd_seq: 184,
    cmd_ts_ms: ts_ms,
    ts_ms: ts_ms + 1,
  },
  'imu/state': { gx: 0, gy: 0, gz: 0, ax: 0, ay: 0, az: 0, ts_ms },
  'oled/cmd': { text: 'Hello', ts_ms },
  'camera/meta': {
    width: 640,
    height: 480,
    fps: 10,
    seq: 0,
    ts_ms,
    capture_ts_ms: ts_ms - 13,
    publish_ts_ms: ts_ms,
    pipeline_ms: 13,
    capture_mono_ms: 123456789,
    publish_mono_ms: 123456802,
    capture_start_mono_ms: 123456776,
    capture_end_mono_ms: 123456789,
    read_ms: 13,
  },
  'camera/video/h264/meta': {
    codec: 'h264',
    width: 640,
    height: 480,
    fps: 30,
    bitrate: 2000000,
    seq: 0,
    ts_ms,
    bytes: 65536,
  },
  'lidar/scan': { seq: 0, ts_ms, points: [{ angle_rad: 0, range_m: 0.6, intensity: null }] },
  'lidar/front': { seq: 0, ts_ms, window_deg: 10, stat: 'mean', distance_m: 0.6, samples: 1 },
  'health/state': { uptime_s: 12.34, ts_ms },
};

const decode = (name, text, encoding) =>
  dmcCodec(name).decode({ payload: Buffer.from(text, encoding) });

afterEach(() => vi.useRealTimers());

describe('payloads', () => {
  const health = (uptime, options) =>
    dmcCodec('health/state', options).decode({
      payload: Buffer.from(`{"uptime_s":${uptime},"ts_ms":-0}`),
    });

  test('a negative zero keeps its sign, unless it is an integer', () => {
    const bytes = dmcCodec('health/state').encode(health('-0.0'));
    expect(String(bytes)).toBe('{"uptime_s":-0.0,"ts_ms":0}');
  });

  test.for(['1Infinity', 'Infinity0', '0.Infinity'])('%s is not a number', (text) => {
    expect(() => health(text)).toFailWith('INVALID_JSON', /is not JSON: ./);
  });

  test('a stop counts, although its time has a fraction', () => {
    expect(decode('motor/cmd', '{"v_l":0,"v_r":0,"ts_ms":12.5}')).toMatchObject({ ts_ms: 12 });
  });

  test('maxBytes bounds a payload', () => {
    expect(() => health(1, { maxBytes: 10 })).toFailWith('LIMIT_EXCEEDED', /maxBytes/);
  });

  test.each(Object.entries(PAYLOADS))('%s', (name, payload) => {
    const text = JSON.stringify({ ...payload, unknown: 1 }, null, '\t').replaceAll('\n', '\r\n');
    expect([
      decode(name, text),
      decode(name, `\ufeff${text}`),
      decode(name, `\ufeff${text}`, 'utf16le'),
    ]).toEqual([payload, payload, payload]);
    expect(JSON.parse(Buffer.from(dmcCodec(name).encode(payload)))).toEqual(payload);
    expect(parseDmcKey(dmcKey('rasp-zero-01', name))).toEqual({
      robotId: 'rasp-zero-01',
      topic: name,
    });
  });

  test('take Python’s bare words, outside strings only', () => {
    const state = decode(
      'imu/state',
      '{"gx":NaN,"gy":Infinity,"gz":-Infinity,"ax":0,"ay":0,"az":0,"ts_ms":1}',
    );
    expect([state.gx, state.gy, state.gz]).toEqual([NaN, Infinity, -Infinity]);
    expect(decode('imu/state', dmcCodec('imu/state').encode(state))).toEqual(state);
    expect(decode('oled/cmd', '{"text":"\\" NaN 日本"}').text).toBe('" NaN 日本');
  });

  test.each(['', ',"deadman_ms":0', ',"deadman_ms":null'])(
    'a command with %j has a deadman of 300',
    (rest) => {
      expect(decode('motor/cmd', `{"v_l":1,"v_r":2${rest}}`)).toEqual({
        v_l: 1,
        v_r: 2,
        unit: 'mps',
        deadman_ms: 300,
      });
    },
  );

  test.each([
    ['motor/cmd', '', 'PAYLOAD_INVALID', /v_l must be a finite number, got undefined/],
    ['motor/cmd', '{"v_l":NaN,"v_r":0}', 'PAYLOAD_INVALID', /got NaN/],
    ['oled/cmd', '{"text":NaN}', 'PAYLOAD_INVALID', /a string/],
    ['motor/cmd', '[]', 'PAYLOAD_INVALID', /an object/],
    [
      'lidar/scan',
      '{"seq":0,"ts_ms":0,"points":[{"angle_rad":"0"}]}',
      'PAYLOAD_INVALID',
      /points\[0\].angle_rad/,
    ],
    ['oled/cmd', '"\\'.repeat(1e6), 'INVALID_JSON', /not JSON/],
    ['oled/cmd', ' '.repeat(5e6), 'LIMIT_EXCEEDED', /5000000/],
  ])('that are wrong are refused: %#', (name, text, code, words) => {
    expect(() => decode(name, text)).toFailWith(code, words);
  });

  test.each(['', 'a/b', '*', '**', 'a$*', 'a?b', undefined])('the robot id %j is refused', (id) => {
    expect(() => new DmcRobot(new MemoryTransport(), id)).toFailWith('KEY_INVALID');
  });
});

describe('motors', () => {
  test('pulse widths', () => {
    expect(pulseWidths({ v_l: 0.1, v_r: 0.12 })).toEqual({
      pw_l: 1550,
      pw_r: 1440,
      pw_l_raw: 1550,
      pw_r_raw: 1440,
    });
    expect(pulseWidths({ v_l: 0.02, v_r: 0.01 }, { deadband: 10 })).toMatchObject({
      pw_l: 0,
      pw_r: 0,
      pw_l_raw: 1510,
    });
    expect(pulseWidths({ v_l: 8, v_r: 1 }, { trim: 0.5 })).toEqual({
      pw_l: 2500,
      pw_r: 750,
      pw_l_raw: 3500,
      pw_r_raw: 750,
    });
  });

  test('the deadman trips once, after strictly more than its time', () => {
    vi.useFakeTimers();
    const trips = vi.fn();
    const deadman = new Deadman(trips);
    deadman.feed({ deadman_ms: 0 });
    vi.advanceTimersByTime(300);
    deadman.feed({ deadman_ms: 50 });
    vi.advanceTimersByTime(50);
    expect([trips.mock.calls.length, deadman.armed]).toEqual([0, true]);
    vi.advanceTimersByTime(1000);
    expect([trips.mock.calls.length, deadman.armed]).toEqual([1, false]);
  });

  test('a command repeats inside the deadman, and stops on close or on a bad command', async () => {
    vi.useFakeTimers({ toFake: ['setInterval', 'clearInterval'] });
    const robot = new DmcRobot(new MemoryTransport(), 'r');
    const commands = robot.topic('motor/cmd').subscribe();
    await robot.drive(0.1, 0.2);
    vi.advanceTimersByTime(299);
    await expect(robot.drive(NaN, 0)).rejects.toMatchObject({ code: 'PAYLOAD_INVALID' });
    vi.advanceTimersByTime(1000);
    await robot.close();
    vi.advanceTimersByTime(1000);
    expect(commands.stats().received).toBe(4);
    expect((await take(commands, 4)).map(({ message }) => message.v_r)).toEqual([0.2, 0.2, 0.2, 0]);
    await expect(robot.drive(1, 1)).rejects.toMatchObject({ code: 'CLOSED' });
  });

  test('a repeat that fails is followed by the next, and a stop that fails by one at close', async () => {
    vi.useFakeTimers({ toFake: ['setInterval', 'clearInterval'] });
    const transport = new MemoryTransport();
    const robot = new DmcRobot(transport, 'r');
    const commands = robot.topic('motor/cmd').subscribe();
    const failOnce = () => vi.spyOn(transport, 'publish').mockRejectedValueOnce(new Error('Down'));
    await robot.drive(1, 1);
    failOnce();
    await vi.advanceTimersByTimeAsync(200);
    failOnce();
    await expect(robot.stop()).rejects.toThrow('Down');
    await robot.close();
    expect(commands.stats().received).toBe(3);
    expect((await take(commands, 3)).map(({ message }) => message.v_r)).toEqual([1, 1, 0]);
  });
});

test('mono1 is in the SSD1306’s page order', () => {
  const pixels = new Uint8Array(128 * 32);
  pixels[0] = pixels[9 * 128 + 5] = pixels[31 * 128 + 127] = 1;
  const bytes = packMono1(pixels);
  expect([...bytes.entries()].filter(([, byte]) => byte)).toEqual([
    [0, 1],
    [133, 2],
    [511, 128],
  ]);
  expect(unpackMono1(bytes)).toEqual(pixels);
  expect(() => packMono1(pixels, { height: 64 })).toFailWith('INVALID_ARGUMENT', /8192/);
});

test('the front summary', () => {
  expect(lidarFront(PAYLOADS['lidar/scan'])).toEqual(PAYLOADS['lidar/front']);
  const scan = {
    seq: 1,
    ts_ms,
    points: [
      [5, 1],
      [-5, 3],
      [0, 0],
      [0, NaN],
      [5.1, 9],
      [359, 9],
    ].map(([degrees, range_m]) => ({ angle_rad: degrees * (Math.PI / 180), range_m })),
  };
  expect([lidarFront(scan), lidarFront(scan, { stat: 'MIN' })]).toMatchObject([
    { distance_m: 2, samples: 2 },
    { distance_m: 1 },
  ]);
  expect(lidarFront(scan, { window_deg: 1 })).toBeUndefined();
});

test('camera bytes pair with the metadata that follows them', async () => {
  const robot = new DmcRobot(new MemoryTransport(), 'r');
  const chunks = robot.h264();
  const bytes = (length) => robot.topic('camera/video/h264').publish(new Uint8Array(length));
  const meta = (seq, length) =>
    robot
      .topic('camera/video/h264/meta')
      .publish({ ...PAYLOADS['camera/video/h264/meta'], seq, bytes: length });
  await Promise.all([
    meta(0, 9),
    bytes(1),
    meta(1, 1),
    bytes(2),
    bytes(3),
    meta(4, 4),
    bytes(5),
    meta(5, 5),
  ]);
  expect((await take(chunks, 4)).map(({ data, meta }) => [data.length, meta?.seq])).toEqual([
    [1, 1],
    [2, undefined],
    [3, undefined],
    [5, 5],
  ]);
});

test('a JPEG gets no metadata from across a gap in its queue', async () => {
  const robot = new DmcRobot(new MemoryTransport(), 'r');
  const pictures = robot.jpeg({ capacity: 1 });
  const bytes = (seq) => robot.topic('camera/image/jpeg').publish(Uint8Array.of(seq));
  const meta = (seq) => robot.topic('camera/meta').publish({ ...PAYLOADS['camera/meta'], seq });
  const taken = take(pictures, 2);
  await bytes(0);
  await expect.poll(() => pictures.stats().queued).toBe(0);
  await Promise.all([meta(0), bytes(1), meta(1), bytes(2)]);
  await meta(2);
  expect((await taken).map(({ data, meta }) => [data[0], meta?.seq])).toEqual([
    [0, undefined],
    [2, 2],
  ]);
});

describe('as ROS messages', () => {
  test('scans, IMU states and JPEGs', () => {
    const cloud = scanToCloud({
      seq: 0,
      ts_ms,
      points: [
        { angle_rad: Math.PI / 2, range_m: 2 },
        { angle_rad: 0, range_m: 0 },
      ],
    });
    expect([cloud.header.stamp, ...iteratePoints(cloud)]).toEqual([
      { sec: 1735467890, nanosec: 123e6 },
      { x: expect.closeTo(0), y: 2, z: 0, intensity: NaN },
    ]);
    const imu = imuToRos({ ...PAYLOADS['imu/state'], gz: 180, az: 1 });
    expect([
      imu.angular_velocity.z,
      imu.linear_acceleration.z,
      imu.orientation_covariance[0],
    ]).toEqual([Math.PI, 9.80665, -1]);
    expect(jpegToRos({ data: Uint8Array.of(1), meta: PAYLOADS['camera/meta'] })).toMatchObject({
      header: { stamp: { nanosec: 110e6 } },
      format: 'jpeg',
    });
  });

  test('an H.264 frame that has lost a chunk is left out', () => {
    const assembler = new H264Assembler();
    const videos = [
      [0, '000000016588aaaa'],
      [2, 'bbbb000000014188cc'],
      [undefined, 'dd'],
      [4, '000000014188'],
    ].flatMap(([seq, hex]) =>
      assembler.add({ data: Buffer.from(hex, 'hex'), meta: seq === undefined ? seq : { seq } }),
    );
    expect(videos.map(({ data }) => data.toString('hex'))).toEqual(['000000014188ccdd']);
  });

  test('H.264 becomes whole frames, wherever its chunks end', () => {
    const frames = [
      '0000000167420100000001680100000165880102000001654003',
      '00000001419a04',
      '00000109f000000141e005',
    ];
    const stream = Buffer.from(`0707${frames.join('')}00000001419a`, 'hex');
    fc.assert(
      fc.property(fc.array(fc.nat(stream.length)), (cuts) => {
        const ends = [0, ...cuts.sort((a, b) => a - b), stream.length];
        const assembler = new H264Assembler();
        const videos = ends
          .slice(1)
          .flatMap((end, i) => assembler.add({ data: stream.subarray(ends[i], end) }));
        expect(videos.map(({ data }) => data.toString('hex'))).toEqual(frames);
      }),
    );
  });
});
