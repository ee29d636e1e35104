import { describe } from '../../errors';
import { definitionError, type DraftField, type Place } from '../draft';
import type { PrimitiveValue } from '../model';
import type { Token } from './tokens';

/** All that a type says about a field. Typedefs and enums dissolve into this. */
export type Shape = Pick<DraftField, 'type' | 'array' | 'maxBytes' | 'default'>;

/** What a name stands for. */
export interface Meaning {
  readonly shape?: Shape;
  readonly value?: PrimitiveValue;
  readonly scope?: Scope;
}

/** Modules, includes and expressions are read by recursion, which must stay within the stack. */
export function checkNesting(depth: number, place: Place): void {
  if (depth > 100) throw definitionError(place, 'this is nested too deeply', { value: depth });
}

/** The names that a module or an enum declares. */
export class Scope {
  readonly #members = new Map<string, Meaning & { place: Place }>();
  readonly #enumerators = new Map<string, Meaning>();

  constructor(
    readonly path: readonly string[] = [],
    private readonly parent?: Scope,
  ) {}

  /** Modules may be opened any number of times. */
  enter({ text, place }: Token): Scope {
    checkNesting(this.path.length, place);
    const known = this.#members.get(text);
    const scope = known?.scope ?? new Scope([...this.path, text], this);
    this.#members.set(text, { place, ...known, scope });
    return scope;
  }

  /** A repeat must agree: rosidl declares the same typedef in each file that needs it. */
  declare({ text, place }: Token, meaning: Pick<Meaning, 'shape' | 'value'>): void {
    const known = this.#members.get(text);
    const agrees = (): boolean =>
      Object.is(known?.value, meaning.value) &&
      JSON.stringify(known?.shape) === JSON.stringify(meaning.shape);
    if (!known) this.#members.set(text, { ...meaning, place });
    else if (!agrees()) {
      const problem = `${describe(text)} differs from its definition at ${known.place}`;
      throw definitionError(place, problem, { value: text });
    }
  }

  /**
   * An enumerator also belongs to the module around its enum. Real files give two enums the same
   * one, which then has a value only with its enum's name before it.
   */
  share(name: string, value: bigint): void {
    const known = this.#enumerators.get(name);
    this.#enumerators.set(name, known && known.value !== value ? {} : { value });
  }

  /** Looks here, then in each enclosing scope. */
  find(segments: readonly string[]): Meaning | undefined {
    if (segments[0] === '' && !this.parent) return this.#below(segments.slice(1));
    return this.#below(segments) ?? this.parent?.find(segments);
  }

  #below(segments: readonly string[]): Meaning | undefined {
    let found: Meaning | undefined = { scope: this };
    for (const segment of segments) {
      const scope: Scope | undefined = found.scope;
      found = scope && (scope.#members.get(segment) ?? scope.#enumerators.get(segment));
      if (!found) break;
    }
    return found;
  }
}
