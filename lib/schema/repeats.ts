import { definitionError, type Place } from './draft';

/**
 * Counts the text that a definition writes once and uses again, through an alias, a constant or a
 * shared declaration. A short file could otherwise stand for gigabytes.
 */
export class Repeats {
  #length = 0;

  constructor(private readonly maxLength: number) {}

  add(length: number, place: Place): void {
    this.#length += length;
    if (this.#length <= this.maxLength) return;
    const problem = `the text that is used again comes to more than ${this.maxLength} characters`;
    throw definitionError(place, problem, {
      code: 'LIMIT_EXCEEDED',
      value: this.#length,
      remedy: 'Raise maxLength if that is intended',
    });
  }
}
