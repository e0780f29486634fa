import type { DeletedRecipe } from '../../shared/contract/library.ts';
import { StationError } from '../../shared/errors.ts';
import { phrase } from '../../shared/phrase.ts';
import type { StationStore } from '../core/store/store.ts';

type Deleted = DeletedRecipe & { created: string };

const COLUMNS = 'title, tags, created, revision, draft';

/** Recipes that were deleted. Each keeps its key, and with that its revisions. */
export class DeletedRecipes {
  readonly #store: StationStore;

  constructor(store: StationStore) {
    this.#store = store;
  }

  list(): Deleted[] {
    const query = `SELECT key AS deletedId, id, title, number, created, deleted, author AS by
                   FROM deleted_recipes ORDER BY deleted DESC, key DESC`;
    return this.#store.sql<Deleted>(query).all();
  }

  get(deletedId: number): Deleted {
    const found = this.list().find((recipe) => recipe.deletedId === deletedId);
    if (found) return found;
    throw new StationError(
      'not_found',
      phrase('recipe.restored-already', 'That recipe has been brought back already.'),
    );
  }

  /** Within a transaction. Returns the `deletedId`. */
  moveIn(id: string, by: string | null): number {
    const copy = `
      INSERT INTO deleted_recipes
      SELECT key, id, number, ${COLUMNS}, ?, ?, (
        SELECT json_group_array(json_array(revision, time, author, devices) ORDER BY id)
        FROM set_aside_drafts WHERE recipe = key)
      FROM recipes WHERE id = ? RETURNING key`;
    const { key } = this.#store.sql(copy).get(new Date().toISOString(), by, id) as { key: number };
    this.#store.sql('DELETE FROM recipes WHERE key = ?').run(key);
    return key;
  }

  /** Within a transaction. Its devices have no owner yet. */
  moveOut(key: number, id: string, number: number | null): void {
    const recipe = `INSERT INTO recipes (key, id, number, ${COLUMNS})
                    SELECT key, ?, ?, ${COLUMNS} FROM deleted_recipes WHERE key = ?`;
    const drafts = `INSERT INTO set_aside_drafts
                    SELECT NULL, d.key, value ->> 0, value ->> 1, value ->> 2, value ->> 3
                    FROM deleted_recipes d, json_each(d.set_aside) WHERE d.key = ?`;
    this.#store.sql(recipe).run(id, number, key);
    this.#store.sql(drafts).run(key);
    this.#store.sql('DELETE FROM deleted_recipes WHERE key = ?').run(key);
  }
}
