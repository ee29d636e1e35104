import { deepStrictEqual } from 'node:assert';
import { dmcCodec } from 'perception-schemas/dmc';
import { decodeIdFrame, encodeIdFrame, vehicle_interfaces } from 'perception-schemas/vehicle';
import { sample } from '../msgs/samples.mjs';
import { JSON_TOKENS } from './oracles.mjs';
import { fuzz } from './run.mjs';

const fitsInFrame = ({ fields: [first, ...rest] = [] }) =>
  first?.type === vehicle_interfaces.Header && rest.every(({ type }) => typeof type === 'string');

fuzz('id-frames', {
  count: 400,
  seeds: () =>
    Object.values(vehicle_interfaces)
      .filter(fitsInFrame)
      .flatMap((type) =>
        ['little', 'big'].map((order) => {
          const options = { headerOrder: order, dataOrder: order };
          const message = sample(type, 1);
          message.header.stamp = { sec: 1_700_000_000, nanosec: 5e8 };
          const bytes = encodeIdFrame(type, message, options);
          return { label: `${type.name}, ${order}-endian`, type, options, bytes };
        }),
      ),
  read: (input, { type, options }) => decodeIdFrame(type, input, options),
  check(message, { type, options }) {
    deepStrictEqual(decodeIdFrame(type, encodeIdFrame(type, message, options), options), message);
  },
});

const PICTURE = '"width": 640, "height": 480, "fps": 29.97, "seq": 7';
const DMC_FIELDS = {
  'motor/cmd': '"v_l": 0.1, "v_r": -0.0, "unit": "mps", "deadman_ms": 300, "seq": null',
  'motor/telemetry': '"pw_l": 1550, "pw_r": 0, "pw_l_raw": 1, "pw_r_raw": 2, "cmd_v_l": 0.5',
  'imu/state': '"gx": NaN, "gy": -Infinity, "gz": 1e-3, "ax": 0, "ay": 1, "az": 9.8',
  'oled/cmd': String.raw`"text": "NaN \"é\" \u3042\n"`,
  'camera/meta': `${PICTURE}, "read_ms": 3`,
  'camera/video/h264/meta': `${PICTURE}, "codec": "h264", "bitrate": 2000000, "bytes": 9`,
  'lidar/scan':
    '"seq": 1, "points": [\n{"angle_rad": 0, "range_m": Infinity, "intensity": 1},\n{"angle_rad": 1, "range_m": 2}]',
  'lidar/front': '"seq": 1, "window_deg": 10, "stat": "min", "distance_m": 0.4, "samples": 3',
  'health/state': '"uptime_s": 12.5, "unknown": [{}]',
};

fuzz('dmc-payloads', {
  count: 400,
  tokens: JSON_TOKENS,
  seeds: () =>
    Object.entries(DMC_FIELDS).map(([label, fields]) => ({
      label,
      codec: dmcCodec(label),
      bytes: `{${fields}, "ts_ms": 1700000000000}`,
    })),
  read: (payload, { codec }) => codec.decode({ payload }),
  check: (value, { codec }) =>
    deepStrictEqual(codec.decode({ payload: codec.encode(value) }), value),
});
