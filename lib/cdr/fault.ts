import { PerceptionError, describe, type ErrorCode, type ErrorDetails } from '../errors';

/**
 * A failure somewhere inside a message. It collects its path on the way out, so that the code that
 * succeeds keeps no track of where it is.
 */
export class Fault extends Error {
  path = '';

  /** `problem` continues a sentence that starts with the path. */
  constructor(
    readonly code: ErrorCode,
    problem: string,
    readonly details: ErrorDetails,
  ) {
    super(problem);
  }
}

export function invalidField(wanted: string, value: unknown): Fault {
  return new Fault('INVALID_FIELD', `must be ${wanted}, got ${describe(value)}`, { value });
}

export function checkMessage(value: unknown): Record<string, unknown> {
  if (typeof value !== 'object' || value === null || Array.isArray(value)) {
    throw invalidField('an object', value);
  }
  return value as Record<string, unknown>;
}

/** Notes that `error` came from within a field or an element. */
export function within(error: unknown, step: string | number): unknown {
  if (error instanceof Fault) {
    error.path = (typeof step === 'number' ? `[${step}]` : `.${step}`) + error.path;
  }
  return error;
}

/** The error that callers see. */
export function report(error: unknown, typeName: string): unknown {
  if (!(error instanceof Fault)) return error;
  const subject = error.path.slice(1) || 'the message';
  return new PerceptionError(error.code, `${typeName}: ${subject} ${error.message}`, error.details);
}
