import { Emitter, Log, type Resolved, token } from '../../sdk.ts';
import {
  type Changeover,
  INSTRUCTIONS,
  Recipes,
  Store,
  type StoreSchema,
  valueAt,
} from '../../unstable.ts';

/** One row, for the active recipe. It outlasts a restart, which is no changeover. */
export const changeoverSchema: StoreSchema = {
  owner: 'pages',
  migrations: [
    `CREATE TABLE changeover (device TEXT NOT NULL, since TEXT NOT NULL, confirmed TEXT, user TEXT) STRICT;`,
  ],
};

interface Row {
  device: string;
  since: string;
  confirmed: string | null;
  user: string | null;
}

export const logNeeds = { store: Store, recipes: Recipes, log: Log };

export class ChangeoverLog {
  readonly changed = new Emitter();
  readonly #parts: Resolved<typeof logNeeds>;
  #isAsked = false;

  constructor(parts: Resolved<typeof logNeeds>) {
    this.#parts = parts;
    const follow = (): void => {
      try {
        this.#follow();
      } catch (err) {
        parts.log.error({ err }, 'A changeover could not be saved');
      }
    };
    parts.recipes.onChange(follow);
    follow();
  }

  get current(): Changeover | null {
    const row = this.#row();
    if (!row || !this.#isAsked) return null;
    const confirmed = row.confirmed ? { time: row.confirmed, by: row.user } : null;
    return { deviceId: row.device, since: row.since, confirmed };
  }

  /** The recipe is known by its device, whose id outlasts a renaming. */
  #follow(): void {
    const { store, recipes } = this.#parts;
    const recipeId = recipes.activeId();
    const uses = recipeId === undefined ? [] : recipes.devices(recipeId, 'running');
    const device = uses.find((use) => use.device.type === INSTRUCTIONS)?.device;
    this.#isAsked = valueAt(device?.params, ['confirm_changeover']) === true;
    if (this.#row()?.device !== device?.id) {
      store.transaction(() => {
        store.sql('DELETE FROM changeover').run();
        const insert = store.sql('INSERT INTO changeover VALUES (?, ?, NULL, NULL)');
        if (device) insert.run(device.id, new Date().toISOString());
      });
    }
    this.changed.emit();
  }

  confirm(user: string | null): void {
    const { store } = this.#parts;
    const update = store.sql('UPDATE changeover SET confirmed = ?, user = ?');
    store.transaction(() => update.run(new Date().toISOString(), user));
    this.changed.emit();
  }

  #row(): Row | undefined {
    return this.#parts.store.sql<Row>('SELECT * FROM changeover').get();
  }
}

export const Changeovers = token<ChangeoverLog>('ChangeoverLog');
