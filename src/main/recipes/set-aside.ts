import type { RecipeDetail } from '../../shared/contract/recipes.ts';
import { StationError } from '../../shared/errors.ts';
import { phrase } from '../../shared/phrase.ts';
import type { StationStore } from '../core/store/store.ts';
import type { RecipeDevice } from './model.ts';

const OF_RECIPE = 'recipe = (SELECT key FROM recipes WHERE id = ?)';

/** Drafts that a switch did not wait for. They stay until an engineer resumes or drops them. */
export class SetAsideDrafts {
  readonly #store: StationStore;

  constructor(store: StationStore) {
    this.#store = store;
  }

  list(id: string): RecipeDetail['setAside'] {
    const query = `SELECT id, time, author AS by, revision FROM set_aside_drafts
                   WHERE ${OF_RECIPE} ORDER BY id DESC`;
    return this.#store.sql<RecipeDetail['setAside'][number]>(query).all(id);
  }

  /** Copies the recipe's open draft, if it has one. */
  add(id: string, by: string | null): void {
    const query = `INSERT INTO set_aside_drafts SELECT NULL, key, revision, ?, ?, draft
                   FROM recipes WHERE id = ? AND draft IS NOT NULL`;
    this.#store.transaction(() => this.#store.sql(query).run(new Date().toISOString(), by, id));
  }

  get(id: string, draftId: number): RecipeDevice[] {
    const query = `SELECT devices FROM set_aside_drafts WHERE ${OF_RECIPE} AND id = ?`;
    const row = this.#store.sql<{ devices: string }>(query).get(id, draftId);
    if (row) return JSON.parse(row.devices);
    throw new StationError(
      'not_found',
      phrase('recipe.draft-gone', 'That draft has been resumed or dropped already.'),
    );
  }

  replace(draftId: number, devices: RecipeDevice[]): void {
    const query = 'UPDATE set_aside_drafts SET devices = ? WHERE id = ?';
    this.#store.transaction(() => this.#store.sql(query).run(JSON.stringify(devices), draftId));
  }

  remove(draftId: number): void {
    const query = 'DELETE FROM set_aside_drafts WHERE id = ?';
    this.#store.transaction(() => this.#store.sql(query).run(draftId));
  }
}
