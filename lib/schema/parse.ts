import type { DraftMessage } from './draft';
import { idlSections, parseIdl } from './idl';
import { parseMsg } from './parse-msg';
import { decodeText } from './text';

const FIRST_STATEMENT = /(?:^|\n)[^\S\n]*([^\s#=].*)/;
const STARTS_IDL = /^(?:IDL:|\/[/*]|@|(?:module|struct|enum|const|typedef|union)(?:\s|$))/;

/** Parses the definition of `name` and of the types that come with it: `.msg`, `.srv` or IDL. */
export function parseDefinition(
  name: string,
  source: string | Uint8Array,
  maxLength?: number,
): readonly DraftMessage[] {
  const text = decodeText(source, name);
  const isIdl = STARTS_IDL.test(FIRST_STATEMENT.exec(text)?.[1] ?? '');
  const drafts = isIdl
    ? parseIdl(idlSections(text, name), maxLength).messages
    : parseMsg(name, text);
  return [...drafts, ...serviceEvent(name, drafts)];
}

/** ROS 2 derives a service's `_Event` from the service, so recordings hold only the latter's text. */
function serviceEvent(name: string, drafts: readonly DraftMessage[]): DraftMessage[] {
  const has = (wanted: string): boolean => drafts.some((draft) => draft.name === wanted);
  const service = name.replace(/_Event$/, '');
  if (service === name || has(name) || !has(`${service}_Request`)) return [];
  return parseMsg(
    name,
    `service_msgs/ServiceEventInfo info
    ${service}_Request[<=1] request
    ${service}_Response[<=1] response`,
  );
}
