import { Fault } from './fault';

export const HEADER_BYTES = 4;

/** Alignment counts from the end of the header, so a payload that starts here has aligned arrays. */
export const ALIGNED_START = 8 - HEADER_BYTES;

/** What the first two bytes of a payload say about the rest. */
export interface Encapsulation {
  readonly littleEndian: boolean;
  /** XCDR2 aligns 8-byte values to 4, and puts a byte count before arrays of strings or messages. */
  readonly xcdr2: boolean;
}

// Each identifier is the big-endian one; the next is its little-endian twin. XCDR2 has two sets,
// because the RTPS and XTypes standards numbered it differently.
const PLAIN_CDR = 0x00;
const PLAIN_XCDR2 = [0x06, 0x10];
const REFUSED = new Map([
  [0x02, 'PL_CDR'],
  [0x04, 'XML'],
  [0x08, 'DELIMITED_CDR2'],
  [0x0a, 'PL_CDR2'],
  [0x12, 'PL_CDR2'],
  [0x14, 'DELIMITED_CDR2'],
]);

export function readEncapsulation(bytes: Uint8Array): Encapsulation {
  if (bytes.length < HEADER_BYTES) {
    const problem = `has ${bytes.length} bytes, fewer than the ${HEADER_BYTES} of a CDR header`;
    throw new Fault('CDR_TRUNCATED', problem, { value: bytes.length });
  }
  const identifier = (bytes[0]! << 8) | bytes[1]!;
  const kind = identifier & ~1;
  if (kind !== PLAIN_CDR && !PLAIN_XCDR2.includes(kind)) throw unsupported(identifier);
  return { littleEndian: identifier !== kind, xcdr2: kind !== PLAIN_CDR };
}

function unsupported(identifier: number): Fault {
  const name = REFUSED.get(identifier & ~1);
  const hex = `0x${identifier.toString(16).padStart(4, '0')}`;
  return new Fault(
    'CDR_UNSUPPORTED',
    name ? `is encapsulated as ${name} (${hex})` : `starts with ${hex}, which is no CDR header`,
    {
      value: identifier,
      remedy: name
        ? 'Only plain CDR and plain XCDR2 are read: have the publisher declare the type @final'
        : 'Pass the whole CDR payload, with its four-byte header',
    },
  );
}
