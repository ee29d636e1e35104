// JSON as Python writes it, where NaN and Infinity stand bare.
import { PerceptionError } from '../../errors';
import { decodeText } from '../../schema/text';

const MOST_BYTES = 4 * 2 ** 20;
/** What a bare NaN is parsed as, until the field that holds it is known to be a number. */
export const NAN = '\0NaN';
/** Strings match too, so that words inside them are passed over. */
const TOKEN = /"[^"\\]*(?:\\.?[^"\\]*)*"?|NaN|Infinity/gs;
const STAND_INS = new Map([
  ['NaN', JSON.stringify(NAN)],
  ['Infinity', '1e999'],
]);

export function parsePythonJson(payload: Uint8Array, name: string): unknown {
  if (payload.length > MOST_BYTES) {
    const message = `${name} has ${payload.length} bytes, past the limit of ${MOST_BYTES}`;
    throw new PerceptionError('LIMIT_EXCEEDED', message, { value: payload.length });
  }
  const text = decodeText(payload, name);
  try {
    return JSON.parse(text.replace(TOKEN, (token) => STAND_INS.get(token) ?? token) || '{}');
  } catch (cause) {
    throw new PerceptionError('INVALID_JSON', `${name} is not JSON`, { value: text, cause });
  }
}

export function toPythonJson(value: unknown): string {
  if (typeof value === 'number') return String(value);
  if (Array.isArray(value)) return `[${value.map(toPythonJson).join(',')}]`;
  if (typeof value !== 'object' || value === null) return JSON.stringify(value);
  return `{${Object.entries(value)
    .map(([key, field]) => `${JSON.stringify(key)}:${toPythonJson(field)}`)
    .join(',')}}`;
}
