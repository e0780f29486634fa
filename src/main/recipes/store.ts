import type { Revision } from '../../shared/contract/library.ts';
import type { RecipeSummary } from '../../shared/contract/recipes.ts';
import { StationError } from '../../shared/errors.ts';
import { phrase } from '../../shared/phrase.ts';
import type { StationStore } from '../core/store/store.ts';
import { newIds, withIds } from './copies.ts';
import { DeletedRecipes } from './deleted.ts';
import { RecipeIdentities } from './identities.ts';
import {
  type JsonText,
  nextId,
  type Recipe,
  type RecipeDevice,
  type RecipeHeading,
  type Signature,
} from './model.ts';
import { RecipeNumbers } from './numbers.ts';
import { SetAsideDrafts } from './set-aside.ts';

type Stored<T, Text extends keyof T> = Omit<T, Text> & Record<Text, string>;
type RecipeRow = Stored<Omit<Recipe, 'draft' | 'heldBack'>, 'tags' | 'devices'> & {
  draft: string | null;
  heldBack: number;
};
type Summary = Omit<RecipeSummary, 'missingTypes'> & { types: string[] };
type SummaryRow = Stored<Omit<Summary, 'active' | 'hasDraft' | 'heldBack'>, 'tags' | 'types'> &
  Record<'active' | 'hasDraft' | 'heldBack', number>;
type Head = { title: string; revision: number; hasDraft: number; heldBack: number };

const HEADING = `r.id, r.title, r.number, r.tags, r.created, r.version, r.revision, v.committed,
                 r.held_back AS heldBack`;
const AT_LAST_REVISION =
  'recipes r JOIN revisions v ON v.recipe = r.key AND v.revision = r.revision';
const KEY = '(SELECT key FROM recipes WHERE id = ?)';

/** Recipes, their revisions and drafts, and the variables, as rows. Each change is a transaction. */
export class RecipeStore {
  readonly setAside: SetAsideDrafts;
  readonly deleted: DeletedRecipes;
  readonly identities: RecipeIdentities;
  readonly numbers: RecipeNumbers;
  /** Rises with each transaction. */
  saves = 0;
  readonly #store: StationStore;

  constructor(store: StationStore) {
    this.setAside = new SetAsideDrafts(store);
    this.deleted = new DeletedRecipes(store);
    this.identities = new RecipeIdentities(store);
    this.numbers = new RecipeNumbers(store);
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
    const before = this.saves;
    try {
      const result = this.#store.transaction(work);
      this.saves++;
      return result;
    } catch (error) {
      this.saves = before;
      throw error;
    }
  }

  list(): Summary[] {
    const rows = this.#store.sql<SummaryRow>(
      `SELECT ${HEADING}, r.key IS (SELECT active FROM recipe_state) AS active,
              r.draft IS NOT NULL AS hasDraft,
              json_array_length(coalesce(r.draft, v.devices)) AS deviceCount,
              (SELECT json_group_array(DISTINCT value ->> 'type') FROM json_each(v.devices)) AS types
       FROM ${AT_LAST_REVISION} ORDER BY r.number NULLS LAST, r.key`,
    );
    return rows.all().map((row) => ({
      ...row,
      tags: JSON.parse(row.tags),
      types: JSON.parse(row.types),
      active: Boolean(row.active),
      hasDraft: Boolean(row.hasDraft),
      heldBack: Boolean(row.heldBack),
    }));
  }

  has(id: string): boolean {
    return this.#store.sql('SELECT 1 FROM recipes WHERE id = ?').get(id) !== undefined;
  }

  get(id: string): Recipe {
    const query = `SELECT ${HEADING}, v.devices, r.draft FROM ${AT_LAST_REVISION} WHERE r.id = ?`;
    const row = this.#store.sql<RecipeRow>(query).get(id);
    if (!row)
      throw new StationError(
        'not_found',
        phrase('recipes.unknown-id', 'There is no recipe with the id "{id}".', { id }),
      );
    return {
      ...row,
      tags: JSON.parse(row.tags),
      devices: JSON.parse(row.devices),
      draft: JSON.parse(row.draft ?? 'null'),
      heldBack: Boolean(row.heldBack),
    };
  }

  versionOf(id: string): number {
    return (
      this.#store.sql<{ version: number }>('SELECT version FROM recipes WHERE id = ?').get(id)
        ?.version ?? 0
    );
  }

  headOf(id: string): Head | undefined {
    const query = `SELECT title, revision, draft IS NOT NULL AS hasDraft, held_back AS heldBack
                   FROM recipes WHERE id = ?`;
    return this.#store.sql<Head>(query).get(id);
  }

  history(id: string): Revision[] {
    const query = `SELECT revision, committed, author, note, title FROM revisions
                   WHERE recipe = ${KEY} ORDER BY revision DESC`;
    this.get(id);
    return this.#store.sql<Revision>(query).all(id);
  }

  revision(id: string, revision: number): Pick<Recipe, 'title' | 'tags' | 'devices'> {
    const query = `SELECT title, tags, devices FROM revisions WHERE recipe = ${KEY} AND revision = ?`;
    const row = this.#store.sql<RecipeRow>(query).get(id, revision);
    if (!row)
      throw new StationError(
        'not_found',
        phrase('recipes.unknown-revision', '"{title}" has no revision {revision}.', {
          title: this.get(id).title,
          revision,
        }),
      );
    return { title: row.title, tags: JSON.parse(row.tags), devices: JSON.parse(row.devices) };
  }

  /** The ids of the recipes that may use a variable. */
  withVariables(): string[] {
    const query = `SELECT r.id FROM ${AT_LAST_REVISION}
                   WHERE instr(v.devices, '__var') OR instr(r.draft, '__var') ORDER BY r.key`;
    return this.#store
      .sql<{ id: string }>(query)
      .all()
      .map(({ id }) => id);
  }

  holderOf(number: number | null): { id: string; title: string } | undefined {
    return this.#store
      .sql<{ id: string; title: string }>('SELECT id, title FROM recipes WHERE number = ?')
      .get(number);
  }

  /** For devices from a recipe's past, whose ids an import may have given to another since. */
  withOwnIds(id: string, devices: RecipeDevice[]): RecipeDevice[] {
    return withIds(
      devices,
      newIds(devices, (device) => (this.ownerOf(device) ?? id) !== id),
    );
  }

  ownerOf(deviceId: string): string | undefined {
    const query = 'SELECT id FROM device_owners JOIN recipes ON key = recipe WHERE device = ?';
    return this.#store.sql<{ id: string }>(query).get(deviceId)?.id;
  }

  create(heading: RecipeHeading, devices: RecipeDevice[], signature: Signature): void {
    const { id, title, number, tags, created } = heading;
    this.transaction(() => {
      this.#expectFree(heading);
      this.#store
        .sql(
          'INSERT INTO recipes (id, title, number, tags, created, revision) VALUES (?, ?, ?, ?, ?, 0)',
        )
        .run(id, title, number, JSON.stringify(tags), created);
      this.saveDraft(id, devices);
      this.commit(id, signature);
    });
  }

  setHeading(id: string, heading: Omit<RecipeHeading, 'created'>): void {
    this.transaction(() => {
      this.#expectFree(heading, id);
      if (this.holderOf(heading.number)?.id !== id) this.numbers.retire(id);
      this.#store
        .sql('UPDATE recipes SET id = ?, title = ?, number = ?, tags = ? WHERE id = ?')
        .run(heading.id, heading.title, heading.number, JSON.stringify(heading.tags), id);
      this.#newVersion(heading.id);
    });
    this.#store.backUpSoon();
  }

  /** Returns what `undelete` takes. */
  delete(id: string, by: string | null): number {
    if (this.activeId !== id) {
      return this.transaction(() => {
        this.numbers.retire(id);
        return this.deleted.moveIn(id, by);
      });
    }
    throw new StationError(
      'conflict',
      phrase('recipes.delete-active', '"{title}" is active. Switch to another recipe first.', {
        title: this.get(id).title,
      }),
    );
  }

  /** Returns its id. */
  undelete(deletedId: number, author: string | null): string {
    return this.transaction(() => {
      const was = this.deleted.get(deletedId);
      const id = nextId(was.id, (taken) => this.has(taken));
      const isClaimed = was.number !== null && this.numbers.claimOn(was.number, was);
      this.deleted.moveOut(deletedId, id, isClaimed ? this.numbers.next() : was.number);
      const { devices, draft } = this.get(id);
      const ids = newIds(
        [...devices, ...(draft ?? [])],
        (device) => this.ownerOf(device) !== undefined,
      );
      if (ids.size > 0) {
        this.#writeDraft(id, withIds(devices, ids));
        this.commit(id, { author, note: 'Brought back with new device ids' });
      }
      this.saveDraft(id, draft && withIds(draft, ids));
      return id;
    });
  }

  /** Null drops the draft. */
  saveDraft(id: string, devices: RecipeDevice[] | null): void {
    this.transaction(() => {
      this.#writeDraft(id, devices);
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
      this.#writeDraft(id, devices);
      this.commit(id, by);
      this.saveDraft(id, draft);
    });
  }

  /** Ending it makes a new version, so that an edit which was meant to be held back is refused. */
  setHeldBack(id: string, heldBack: boolean): void {
    this.transaction(() => {
      this.#store.sql('UPDATE recipes SET held_back = ? WHERE id = ?').run(Number(heldBack), id);
      if (!heldBack) this.#newVersion(id);
    });
  }

  setActive(id: string | null): void {
    this.transaction(() => this.#store.sql(`REPLACE INTO recipe_state VALUES (1, ${KEY})`).run(id));
  }

  variables(): Map<string, JsonText> {
    const rows = this.#store.sql<{ name: string; value: string }>('SELECT * FROM variables').all();
    return new Map(rows.map(({ name, value }) => [name, value]));
  }

  /** Null deletes it. */
  setVariable(name: string, value: JsonText | null): void {
    this.transaction(() => {
      if (value === null) this.#store.sql('DELETE FROM variables WHERE name = ?').run(name);
      else this.#store.sql('REPLACE INTO variables VALUES (?, ?)').run(name, value);
    });
    this.#store.backUpSoon();
  }

  #expectFree({ id, number }: Pick<RecipeHeading, 'id' | 'number'>, ownId?: string): void {
    if (id !== ownId && this.has(id))
      throw new StationError(
        'conflict',
        phrase('recipes.id-taken', 'A recipe has the id "{id}" already.', { id }),
      );
    const holder = this.holderOf(number);
    if (holder && holder.id !== ownId)
      throw new StationError(
        'conflict',
        phrase('recipes.number-taken', '"{title}" has the number {number}.', {
          title: holder.title,
          number: number ?? 0,
        }),
      );
  }

  #writeDraft(id: string, devices: RecipeDevice[] | null): void {
    this.#store
      .sql('UPDATE recipes SET draft = ? WHERE id = ?')
      .run(devices && JSON.stringify(devices), id);
    this.#newVersion(id);
  }

  #newVersion(id: string): void {
    this.#store.sql('UPDATE last_version SET version = version + 1').run();
    this.#store
      .sql('UPDATE recipes SET version = (SELECT version FROM last_version) WHERE id = ?')
      .run(id);
  }

  #claimDevices(id: string): void {
    const query = `SELECT value ->> 'id' AS device FROM ${AT_LAST_REVISION}, json_each(v.devices)
                   WHERE r.id = @id
                   UNION SELECT value ->> 'id' FROM recipes r, json_each(r.draft) WHERE r.id = @id`;
    this.#store.sql(`DELETE FROM device_owners WHERE recipe = ${KEY}`).run(id);
    for (const { device } of this.#store.sql<{ device: string }>(query).all({ id })) {
      const owner = this.ownerOf(device);
      if (owner)
        throw new StationError(
          'conflict',
          phrase('recipes.device-taken', 'Device {device} is in the recipe "{owner}".', {
            device,
            owner,
          }),
        );
      this.#store.sql(`INSERT INTO device_owners VALUES (?, ${KEY})`).run(device, id);
    }
  }
}
