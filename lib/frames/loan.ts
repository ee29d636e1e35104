import { addon } from '../addon';
import { BUFFER_KINDS, type MapperHandle, type PoolHandle } from '../addon/dma';

/** `'shm'` is POSIX shared memory that has been unlinked. */
export type BufferKind = (typeof BUFFER_KINDS)[number];

/** CPU access to one buffer, held until the ticket is handed back to the core. */
export interface Loan {
  readonly ticket: number;
  readonly kind: BufferKind;
  readonly buffer: ArrayBuffer;
}

/** The largest pid, descriptor or timeout that the kernel takes. */
export const MAX_INT = 0x7fff_ffff;

export const DEFAULT_FENCE_TIMEOUT = 1000;

const receipt = new Float64Array(2);

function toLoan(buffer: ArrayBuffer): Loan {
  return { ticket: receipt[0]!, kind: BUFFER_KINDS[receipt[1]!]!, buffer };
}

export function loanFromMapper(
  mapper: MapperHandle,
  pid: number,
  fd: number,
  length: number,
): Loan {
  return toLoan(addon().lendFromMapper(mapper, pid, fd, length, receipt));
}

export function loanFromPool(pool: PoolHandle, index: number, length: number): Loan {
  return toLoan(addon().lendFromPool(pool, index, length, receipt));
}

/** Ends every loan, even if one of them throws. */
export function endLoans(loans: readonly Loan[], from = 0): void {
  if (from === loans.length) return;
  try {
    addon().endLoan(loans[from]!.ticket);
  } finally {
    endLoans(loans, from + 1);
  }
}
