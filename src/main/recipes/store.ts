import type { RecipeSummary } from '../../shared/contract/recipes.ts';
import { StationError } from '../../shared/errors.ts';
import type { StationStore } from '../core/store/store.ts';
import type { JsonText, Recipe, RecipeDevice, RecipeHeading, Signature } from './model.ts';
import { SetAsideDrafts } from './set-aside.ts';

type Stored<T, Text extends keyof T> = Omit<T, Text> & Record<Text, string>;
type RecipeRow = Stored<Omit<Recipe, 'draft'>, 'tags' | 'devices'> & { draft: string | null };
type SummaryRow = Stored<Omit<RecipeSummary, 'active' | 'hasDraft'>, 'tags'> &
  Record<'active' | 'hasDraft', number>;

const HEADING = 'r.id, r.title, r.number, r.tags, r.created, r.revision, v.committed';
const AT_LAST_REVISION =
  'recipes r JOIN revisions v ON v.recipe = r.key AND v.revision = r.revision';
const KEY = '(SELECT key FROM recipes WHERE id = ?)';

/** Recipes, their revisions and drafts, and the variables, as rows. Each change is a transaction. */
export class RecipeStore {
  readonly setAside: SetAsideDrafts;
  readonly #store: StationStore;

  constructor(store: StationStore) {
    this.setAside = new SetAsideDrafts(store);
    this.#store = store;
  }

  get isNew(): boolean {
    return this.#store.sql('SELECT 1 FROM recipe_state').get() === undefined;
  }

  get activeId(): string | undefined {
    const query = 'SELECT id FROM recipe_state JOIN recipes ON key = active';
    return this.#store.sql<{ id: string }>(query).get()?.id;
  }

  transaction<T>(work: () => T): T {
    return this.#store.transaction(work);
  }

  list(): RecipeSummary[] {
    const rows = this.#store.sql<SummaryRow>(
      `SELECT ${HEADING}, r.key IS (SELECT active FROM recipe_state) AS active,
              r.draft IS NOT NULL AS hasDraft,
              json_array_length(coalesce(r.draft, v.devices)) AS deviceCount
       FROM ${AT_LAST_REVISION} ORDER BY r.number NULLS LAST, r.key`,
    );
    return rows.all().map((row) => ({
      ...row,
      tags: JSON.parse(row.tags),
      active: Boolean(row.active),
      hasDraft: Boolean(row.hasDraft),
    }));
  }

  has(id: string): boolean {
    return this.#store.sql('SELECT 1 FROM recipes WHERE id = ?').get(id) !== undefined;
  }

  get(id: string): Recipe {
    const query = `SELECT ${HEADING}, v.devices, r.draft FROM ${AT_LAST_REVISION} WHERE r.id = ?`;
    const row = this.#store.sql<RecipeRow>(query).get(id);
    if (!row) throw new StationError('not_found', `There is no recipe with the id "${id}".`);
    return {
      ...row,
      tags: JSON.parse(row.tags),
      devices: JSON.parse(row.devices),
      draft: JSON.parse(row.draft ?? 'null'),
    };
  }

  ownerOf(deviceId: string): string | undefined {
    const query = 'SELECT id FROM device_owners JOIN recipes ON key = recipe WHERE device = ?';
    return this.#store.sql<{ id: string }>(query).get(deviceId)?.id;
  }

  /** The lowest number that no recipe has. */
  freeNumber(): number {
    const query = `SELECT min(n + 1) AS free FROM (SELECT 0 AS n UNION SELECT number FROM recipes)
                   WHERE NOT EXISTS (SELECT 1 FROM recipes WHERE number = n + 1)`;
    return this.#store.sql<{ free: number }>(query).get()?.free ?? 1;
  }

  create(heading: RecipeHeading, devices: RecipeDevice[], signature: Signature): void {
    const { id, title, number, tags, created } = heading;
    this.transaction(() => {
      if (this.has(id)) throw new StationError('conflict', `A recipe has the id "${id}" already.`);
      const byNumber = this.#store.sql<{ title: string }>(
        'SELECT title FROM recipes WHERE number = ?',
      );
      const holder = byNumber.get(number);
      if (holder) throw new StationError('conflict', `"${holder.title}" has the number ${number}.`);
      this.#store
        .sql(
          'INSERT INTO recipes (id, title, number, tags, created, revision) VALUES (?, ?, ?, ?, ?, 0)',
        )
        .run(id, title, number, JSON.stringify(tags), created);
      this.saveDraft(id, devices);
      this.commit(id, signature);
    });
  }

  /** Null drops the draft. */
  saveDraft(id: string, devices: RecipeDevice[] | null): void {
    this.transaction(() => {
      this.#store
        .sql('UPDATE recipes SET draft = ? WHERE id = ?')
        .run(devices && JSON.stringify(devices), id);
      this.#claimDevices(id);
    });
  }

  /** Makes the draft, if there is one, the next revision. */
  commit(id: string, { author, note }: Signature): void {
    this.transaction(() => {
      this.#store
        .sql(
          `INSERT INTO revisions SELECT key, revision + 1, ?, ?, ?, title, tags, draft
           FROM recipes WHERE id = ? AND draft IS NOT NULL`,
        )
        .run(new Date().toISOString(), author, note, id);
      this.#store
        .sql(
          'UPDATE recipes SET revision = revision + 1, draft = NULL WHERE id = ? AND draft IS NOT NULL',
        )
        .run(id);
      this.#claimDevices(id);
    });
    this.#store.backUpSoon();
  }

  /** Makes these devices the next revision, and `draft` the draft on it. */
  revise(id: string, devices: RecipeDevice[], draft: RecipeDevice[] | null, by: Signature): void {
    this.transaction(() => {
      this.saveDraft(id, devices);
      this.commit(id, by);
      this.saveDraft(id, draft);
    });
  }

  setActive(id: string | null): void {
    this.transaction(() => this.#store.sql(`REPLACE INTO recipe_state VALUES (1, ${KEY})`).run(id));
  }

  variables(): Map<string, JsonText> {
    const rows = this.#store.sql<{ name: string; value: string }>('SELECT * FROM variables').all();
    return new Map(rows.map(({ name, value }) => [name, value]));
  }

  setVariable(name: string, value: JsonText): void {
    this.transaction(() =>
      this.#store.sql('REPLACE INTO variables VALUES (?, ?)').run(name, value),
    );
  }

  #claimDevices(id: string): void {
    const query = `SELECT value ->> 'id' AS device FROM ${AT_LAST_REVISION}, json_each(v.devices)
                   WHERE r.id = @id
                   UNION SELECT value ->> 'id' FROM recipes r, json_each(r.draft) WHERE r.id = @id`;
    this.#store.sql(`DELETE FROM device_owners WHERE recipe = ${KEY}`).run(id);
    for (const { device } of this.#store.sql<{ device: string }>(query).all({ id })) {
      const owner = this.ownerOf(device);
      if (owner)
        throw new StationError('conflict', `Device ${device} is in the recipe "${owner}".`);
      this.#store.sql(`INSERT INTO device_owners VALUES (?, ${KEY})`).run(device, id);
    }
  }
}
