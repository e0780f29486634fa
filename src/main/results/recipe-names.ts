import type { RecipeIdentities } from '../recipes/identities.ts';
import { keyOf, type RecipeKeys, type RecipeRef, unknownRecipeKey } from './records.ts';

/** Parts name their recipe by a key that never changes, and callers by its present id. */
export class RecipeNames {
  readonly #identities: RecipeIdentities;
  /** The recipes that have results, with the id that they last had. */
  readonly #known = new Map<number, string>();
  #ids: Map<number, string> | undefined;

  constructor(identities: RecipeIdentities) {
    this.#identities = identities;
  }

  /** Call when the stored recipes have changed. */
  forget(): void {
    this.#ids = undefined;
  }

  learn(recipes: RecipeRef[]): void {
    for (const { key, id } of recipes) {
      if (this.#known.get(key) !== id) this.forget();
      this.#known.set(key, id);
    }
  }

  refOf(id: string): RecipeRef {
    const lastingId = this.#identities.lastingIdOf(id);
    return { key: lastingId === undefined ? unknownRecipeKey(id) : keyOf(lastingId), id };
  }

  /** By key. A recipe that is gone, and whose id another has taken, is told from it as `box~3fa2`. */
  get ids(): Map<number, string> {
    if (this.#ids) return this.#ids;
    const stored = new Map(this.#identities.list().map((it) => [keyOf(it.lastingId), it]));
    const taken = new Set([...stored.values()].filter((it) => !it.isDeleted).map(({ id }) => id));
    const ids = new Map<number, string>();
    const byKey = ([a]: [number, string], [b]: [number, string]): number => a - b;
    // Damage can take a recipe's row from the results, and leave its parts.
    const others = [...stored]
      .filter(([key]) => !this.#known.has(key))
      .map(([key, { id }]): [number, string] => [key, id]);
    for (const [key, lastId] of [...[...this.#known].sort(byKey), ...others.sort(byKey)]) {
      const { id = lastId, isDeleted = true } = stored.get(key) ?? {};
      ids.set(key, isDeleted && taken.has(id) ? `${id}~${key.toString(16).slice(-4)}` : id);
      taken.add(id);
    }
    this.#ids = ids;
    return ids;
  }

  /** For an id that has no results, a key that selects none. */
  keyOf(id: string): number {
    return [...this.ids].find(([, other]) => other === id)?.[0] ?? -1;
  }

  /** For results of the first schema, which have an id alone. One that is not deleted has the last word. */
  keysById(): RecipeKeys {
    return new Map(this.#identities.list().map(({ id, lastingId }) => [id, keyOf(lastingId)]));
  }
}
