import { PerceptionError, type ErrorCode, type ErrorDetails } from '../errors';
import type { FieldDefinition, MessageDefinition } from './model';

/** Where something was written, as `file:line`. */
export type Place = string;

/** A field as a parser found it: its type is still a name. */
export interface DraftField extends Omit<FieldDefinition, 'type'> {
  readonly type: string;
  readonly place: Place;
}

/** A message as a parser found it. `link` turns drafts into definitions. */
export interface DraftMessage extends Omit<MessageDefinition, 'fields'> {
  readonly fields: readonly DraftField[];
  readonly place: Place;
}

export function definitionError(
  place: Place,
  problem: string,
  { code = 'INVALID_DEFINITION', ...details }: ErrorDetails & { code?: ErrorCode },
): PerceptionError {
  return new PerceptionError(code, `${place}: ${problem}`, details);
}
