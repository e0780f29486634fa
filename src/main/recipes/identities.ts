import type { StationStore } from '../core/store/store.ts';

export interface RecipeIdentity {
  /** Stays through a rename, a deletion and a restored backup. No other recipe ever has it. */
  lastingId: string;
  id: string;
  isDeleted: boolean;
}

/** The key alone would not do: once an older backup is restored, a new recipe can get it again. */
const LASTING_ID = `r.key || ' ' || (SELECT committed FROM revisions WHERE recipe = r.key AND revision = 1)`;

/** Tells recipes apart over time, which their ids do not: those can be changed and used again. */
export class RecipeIdentities {
  readonly #store: StationStore;

  constructor(store: StationStore) {
    this.#store = store;
  }

  lastingIdOf(id: string): string | undefined {
    const query = `SELECT ${LASTING_ID} AS lastingId FROM recipes r WHERE id = ?`;
    return this.#store.sql<{ lastingId: string }>(query).get(id)?.lastingId;
  }

  /** The deleted ones first. */
  list(): RecipeIdentity[] {
    const query = `SELECT ${LASTING_ID} AS lastingId, id, deleted FROM
      (SELECT key, id, 0 AS deleted FROM recipes UNION ALL SELECT key, id, 1 FROM deleted_recipes) r
      ORDER BY deleted DESC, key`;
    const rows = this.#store.sql<{ lastingId: string; id: string; deleted: number }>(query).all();
    return rows.map(({ lastingId, id, deleted }) => ({ lastingId, id, isDeleted: deleted === 1 }));
  }
}
