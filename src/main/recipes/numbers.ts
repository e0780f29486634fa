import type { StationStore } from '../core/store/store.ts';
import type { RecipeHeading } from './model.ts';

/** Tells a recipe from another of its id, also after an export and an import. */
export type Product = Pick<RecipeHeading, 'id' | 'created'>;

export interface NumberClaim {
  title: string;
  /** The recipe has been deleted, or has another number now. */
  isFormer: boolean;
}

const HIGHEST = 65_535;

/**
 * A PLC goes on asking for a number after its recipe has been deleted or given another. So such a
 * number goes back to that recipe only, unless somebody names it for another.
 */
export class RecipeNumbers {
  readonly #store: StationStore;

  constructor(store: StationStore) {
    this.#store = store;
  }

  /** What keeps this recipe from getting the number unasked. */
  claimOn(number: number, { id, created }: Product): NumberClaim | undefined {
    const holder = this.#store
      .sql<{ title: string }>('SELECT title FROM recipes WHERE number = ?')
      .get(number);
    if (holder) return { title: holder.title, isFormer: false };
    const query = 'SELECT title FROM former_numbers WHERE number = ? AND (id, created) != (?, ?)';
    const former = this.#store.sql<{ title: string }>(query).get(number, id, created);
    return former && { title: former.title, isFormer: true };
  }

  /** The numbers that no recipe has or has had, from the lowest up. */
  *unused(): Generator<number, undefined> {
    const query = 'SELECT number FROM recipes UNION SELECT number FROM former_numbers';
    const rows = this.#store.sql<{ number: number | null }>(query).all();
    const used = new Set(rows.map(({ number }) => number));
    for (let number = 1; number <= HIGHEST; number++) if (!used.has(number)) yield number;
  }

  /** Null once all have been used. */
  next(): number | null {
    return this.unused().next().value ?? null;
  }

  /** Those that no recipe has now, each with the last that had it. */
  former(): { number: number; id: string; title: string }[] {
    const query = `SELECT number, id, title FROM former_numbers f
                   WHERE NOT EXISTS (SELECT 1 FROM recipes WHERE number = f.number) ORDER BY number`;
    return this.#store.sql<{ number: number; id: string; title: string }>(query).all();
  }

  /** Within a transaction, before a recipe loses its number. */
  retire(id: string): void {
    const statement = `REPLACE INTO former_numbers SELECT number, id, created, title
                       FROM recipes WHERE id = ? AND number IS NOT NULL`;
    this.#store.sql(statement).run(id);
  }
}
