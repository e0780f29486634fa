import type { Log } from '../../core/log.ts';
import type { StoreSchema } from '../../core/store/schema.ts';
import type { StationStore } from '../../core/store/store.ts';
import type { FeatureValues } from './backend.ts';

/** What a camera held before any recipe changed it. */
export class Baseline {
  readonly values: FeatureValues;
  readonly #save: (values: FeatureValues) => void;

  constructor(values: FeatureValues = {}, save: (values: FeatureValues) => void = () => undefined) {
    this.values = values;
    this.#save = save;
  }

  /** Takes the features that it does not know yet. */
  addNew(held: FeatureValues): void {
    const added = Object.entries(held).filter(([name]) => !Object.hasOwn(this.values, name));
    if (added.length > 0) this.#save(Object.assign(this.values, Object.fromEntries(added)));
  }
}

export const baselineSchema: StoreSchema = {
  owner: 'cameras',
  migrations: [
    'CREATE TABLE camera_baselines (camera TEXT PRIMARY KEY, features TEXT NOT NULL) STRICT',
  ],
};

/** A camera keeps the last recipe's values while the station restarts, so its baseline is stored. */
export class Baselines {
  readonly #store: StationStore;
  readonly #log: Log;

  constructor(store: StationStore, log: Log) {
    this.#store = store;
    this.#log = log;
  }

  of(hardwareId: string | undefined): Baseline {
    if (hardwareId === undefined) return new Baseline();
    const query = 'SELECT features FROM camera_baselines WHERE camera = ?';
    const stored = this.#store.sql<{ features: string }>(query).get(hardwareId);
    return new Baseline(JSON.parse(stored?.features ?? '{}'), (values) => {
      const save = this.#store.sql('REPLACE INTO camera_baselines VALUES (?, ?)');
      try {
        this.#store.transaction(() => save.run(hardwareId, JSON.stringify(values)));
      } catch (err) {
        // A full disk must not stop the camera.
        this.#log.error({ err, camera: hardwareId }, "A camera's baseline could not be saved");
      }
    });
  }
}
