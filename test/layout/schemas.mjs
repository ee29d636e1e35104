import { mkdirSync, symlinkSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { root, scratchFolder } from '../support/child.mjs';

export const SENSOR = `schemas:
  SensorData:
    description: One reading
    fields:
      float temperature:
        description: From -40 to 85°C
      float pressure:
      uint64 timestamp:
`;

export const POSITION = `schemas:
  Position3D:
    fields:
      float x:
      float y:
      float z:
`;

export const POSE = `${POSITION}
  Pose:
    fields:
      Position3D position:
      Quaternion orientation:

  Quaternion:
    fields:
      float w:
      float x:
      float y:
      float z:
`;

export const JOINTS = `index_groups:
  joint_names:
    shoulder_left: 0
    elbow_left: 1
    wrist_left: 2

schemas:
  JointState:
    fields:
      float[20] positions:
        indexes: joint_names  # shared
      float[20] velocities:
        indexes: joint_names
      float[20] effort:
        indexes: joint_names
`;

const NAMES =
  `__proto__ constructor class type self Self None true null new get set length data value
  a set_a a_ class_ _fields_ __LINE__ INT8_MAX linux errno std ctypes property Option Result u8 T N
  ENCODING from_buffer to_bytes bytes val index Ok Some i item number Object __esModule AArray`.split(
    /\s+/,
  );
const DESCRIPTION = JSON.stringify('*/ /* """ \' ``` \u202e é\nint x; @internal \\');

/** Every awkward name as a struct, a field and an index. */
export const AWKWARD = `index_groups:
  all:
${NAMES.map((name, index) => `    ${name}: ${index}`).join('\n')}
schemas:
${NAMES.map((name) => `  ${name}: { fields: { uint8 ${name}: } }`).join('\n')}
  Awkward:
    description: ${DESCRIPTION}
    fields:
${NAMES.map((name) => `      ${name}[${NAMES.length}] ${name}:${name.length < 2 ? ' { indexes: all }' : ''}`).join('\n')}
      float last:
        description: ${DESCRIPTION}
`;

/** A scratch folder with these files, in which the package can be imported. */
export function project(context, files) {
  const folder = scratchFolder(context);
  for (const [name, text] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), text);
  }
  mkdirSync(join(folder, 'node_modules'));
  symlinkSync(root, join(folder, 'node_modules/perception-schemas'));
  return folder;
}
