const SETTERS = {
  bool: 'Uint8',
  byte: 'Uint8',
  char: 'Uint8',
  int64: 'BigInt64',
  uint64: 'BigUint64',
};

/** Plain CDR, then XCDR2 as RTPS and as XTypes number it. Odd ones are little-endian. */
export const ENCAPSULATIONS = [0x00, 0x01, 0x06, 0x07, 0x10, 0x11];

/** A payload in any encapsulation. The package itself writes only one. */
export function writeCdr(type, message, encapsulation) {
  const [isLittle, isXcdr2] = [encapsulation % 2 === 1, encapsulation > 1];
  const body = [];

  function bytesOf(name, value) {
    const kind = SETTERS[name] ?? name[0].toUpperCase() + name.slice(1);
    const view = new DataView(new ArrayBuffer(/\d+/.exec(kind)[0] / 8));
    view[`set${kind}`](0, value, isLittle);
    return new Uint8Array(view.buffer);
  }

  function number(name, value) {
    const bytes = bytesOf(name, value);
    while (body.length % Math.min(bytes.length, isXcdr2 ? 4 : 8)) body.push(0);
    body.push(...bytes);
  }

  function element(type, value) {
    if (type === 'string') {
      number('uint32', Buffer.byteLength(value) + 1);
      body.push(...Buffer.from(value), 0);
    } else if (typeof type === 'string') number(type, value);
    else if (type.fields.length === 0) body.push(0);
    else for (const each of type.fields) field(each, value[each.name]);
  }

  function field({ type, array }, value) {
    if (!array) return element(type, value);
    const isDelimited = isXcdr2 && (type === 'string' || typeof type !== 'string');
    if (isDelimited) number('uint32', 0);
    const start = body.length;
    if (array.length === undefined) number('uint32', value.length);
    for (const each of value) element(type, each);
    if (isDelimited) body.splice(start - 4, 4, ...bytesOf('uint32', body.length - start));
  }

  element(type, message);
  return Buffer.from([0, encapsulation, 0, 0, ...body]);
}
