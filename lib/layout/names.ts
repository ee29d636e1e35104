/**
 * Hands out the identifiers of one scope. A name is kept wherever the language allows it, and
 * otherwise gains underscores until it is free.
 */
export class Scope {
  readonly #given = new Map<string, string>();
  readonly #taken: Set<string>;
  readonly #respell: (name: string) => string;

  /** `respell` returns a name as it is, or in a form that the language allows. */
  constructor(names: readonly string[], respell: (name: string) => string) {
    this.#respell = respell;
    this.#taken = new Set(names.filter((name) => respell(name) === name));
    for (const name of names) this.#given.set(name, respell(name) === name ? name : this.add(name));
  }

  /** The identifier for one of the names that the scope began with. */
  of(name: string): string {
    return this.#given.get(name)!;
  }

  /** A further identifier, as near to `wanted` as can be. */
  add(wanted: string): string {
    let name = this.#respell(wanted);
    while (this.#taken.has(name)) name = this.#respell(`${name}_`);
    this.#taken.add(name);
    return name;
  }
}

/** The properties of an array's view, for the names of its indexes. */
export function indexProperties(
  indexes: readonly (readonly [string, number])[],
): [string, number][] {
  const scope = new Scope(
    indexes.map(([name]) => name),
    (name) => (['get', 'set', 'length'].includes(name) ? `${name}_` : name),
  );
  return indexes.map(([name, index]) => [scope.of(name), index]);
}
