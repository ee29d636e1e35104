import { expect, test } from 'vitest';
import { compileService, compileType } from 'perception-schemas';
import { cdr } from '../cdr/support.mjs';

const SUM = 'int64 a\nint64 b\n--- # the answer\nPart sum\n===\nMSG: calc/Part\nint64 value';

test('a service has a request and a response', () => {
  const { name, request, response } = compileService('calc/Sum', SUM);
  expect([name, request.name]).toEqual(['calc/srv/Sum', 'calc/srv/Sum_Request']);
  expect(request.create()).toEqual({ a: 0n, b: 0n });
  expect(response.create()).toEqual({ sum: { value: 0n } });
  expect(compileType(response.name, SUM).definition).toBe(response.definition);
  expect(compileService('a/srv/Empty', '---').request.encode({})).toEqual(cdr('00'));
});

test('a service can be written in IDL', () => {
  const text = 'module a { module srv { struct S_Request { long x; }; struct S_Response {}; }; };';
  expect(compileService('a/S', text).request.create()).toEqual({ x: 0 });
});

test("a service's event is derived from its text", () => {
  const event = compileType('calc/srv/Sum_Event', `===\nSRV: calc/srv/Sum\n${SUM}`);
  const info = `02000000 01000000 02000000 ${'00'.repeat(20)} 0900000000000000`;
  expect(event.decode(cdr(`${info} 00000000 01000000 0300000000000000`))).toMatchObject({
    info: { event_type: 2, stamp: { sec: 1, nanosec: 2 }, sequence_number: 9n },
    request: [],
    response: [{ sum: { value: 3n } }],
  });
});

test('services and messages are not mistaken for each other', () => {
  expect(() => compileType('calc/srv/Sum', SUM)).toFailWith('UNKNOWN_TYPE', /compileService/);
  expect(() => compileService('a/S', 'bool a')).toFailWith('UNKNOWN_TYPE', /not a\/srv\/S_Request/);
  expect(() => compileService('a/S', '---\n---')).toFailWith('INVALID_DEFINITION', /S:2: /);
});

test('a section may carry the prefix that DDS Recorder gives it', () => {
  const type = compileType('Bare', 'a/msg/B b\n===\nMSG: fastdds/a/msg/B\nbool c');
  expect(type.create()).toEqual({ b: { c: false } });
  expect(type.fields[0].type.name).toBe('a/msg/B');
});

test('UTF-16 needs no mark, and other encodings are refused with the line', () => {
  const text = 'bool a\r\nstring b "é"';
  const utf16 = Buffer.from(text, 'utf16le');
  for (const bytes of [utf16, Buffer.from(utf16).swap16()]) {
    expect(compileType('a/T', bytes).create().b).toBe('é');
  }
  expect(compileType('a/T', Buffer.from('string a \ufffd')).create().a).toBe('\ufffd');
  expect(() => compileType('a/T', Buffer.from(text, 'latin1'))).toFailWith('INVALID_TEXT', /T:2: /);
  const utf32 = Uint8Array.of(0xff, 0xfe, 0, 0, 0x23, 0, 0, 0);
  expect(() => compileType('a/T', utf32)).toFailWith('INVALID_TEXT');
});
