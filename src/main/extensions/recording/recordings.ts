import { Actors, Emitter, phrase, type Resolved, StationError, token } from '../../sdk.ts';
import {
  Codecs,
  Collections,
  Notices,
  type Recording,
  Store,
  type StoreSchema,
} from '../../unstable.ts';
import { type Plan, Recorder } from './recorder.ts';

export const recordingSchema: StoreSchema = {
  owner: 'recording',
  migrations: [
    `CREATE TABLE permanent_recordings (
       collection TEXT PRIMARY KEY,
       device TEXT NOT NULL,
       limit_mb REAL NOT NULL
     ) STRICT`,
  ],
};

export const recordingNeeds = {
  actors: Actors,
  codecs: Codecs,
  collections: Collections,
  notices: Notices,
  store: Store,
};

/** The station's recordings, one a collection. */
export class RecordingList {
  readonly changed = new Emitter();
  readonly #parts: Resolved<typeof recordingNeeds>;
  readonly #recorders = new Map<string, Recorder>();

  constructor(parts: Resolved<typeof recordingNeeds>) {
    this.#parts = parts;
    parts.actors.onStatus(() => {
      const present = new Set(parts.actors.statuses().map(({ id }) => id));
      for (const recorder of this.#recorders.values()) {
        const { permanent, deviceId } = recorder.plan;
        if (!permanent && !recorder.isOver && !present.has(deviceId)) void recorder.stop();
      }
      this.changed.emit();
    });
  }

  statusOf(collection: string): Recording | null {
    return this.#recorders.get(collection)?.status ?? null;
  }

  resumePermanent(): void {
    const query =
      'SELECT collection, device AS deviceId, limit_mb AS limitMb FROM permanent_recordings';
    for (const row of this.#parts.store.sql<Omit<Plan, 'permanent'>>(query).all()) {
      this.run({ ...row, permanent: true });
    }
  }

  /** Like `run`, and a permanent one is remembered. */
  async start(plan: Plan): Promise<Recorder> {
    const { store, collections } = this.#parts;
    await collections.create(plan.collection);
    this.#expectFree(plan.collection);
    if (plan.permanent) {
      const insert = store.sql('REPLACE INTO permanent_recordings VALUES (?, ?, ?)');
      store.transaction(() => insert.run(plan.collection, plan.deviceId, plan.limitMb));
    }
    return this.run(plan);
  }

  run(plan: Plan): Recorder {
    const { collection } = plan;
    this.#expectFree(collection);
    const recorder: Recorder = new Recorder(plan, this.#parts, () => {
      const { reasonPhrase: cause } = recorder.status;
      const notice = `recording ${collection}`;
      // One that has ended shows its fault where it was started.
      if (cause && !recorder.isOver) {
        this.#parts.notices.raise(
          notice,
          'warning',
          phrase('recording.failed', 'Nothing is recorded into "{collection}". {cause}', {
            collection,
            cause,
          }),
        );
      } else this.#parts.notices.clear(notice);
      this.changed.emit();
    });
    this.#recorders.set(collection, recorder);
    this.changed.emit();
    return recorder;
  }

  async stop(collection: string): Promise<void> {
    const { store } = this.#parts;
    const forget = store.sql('DELETE FROM permanent_recordings WHERE collection = ?');
    store.transaction(() => forget.run(collection));
    await this.#recorders.get(collection)?.stop();
  }

  async delete(collection: string): Promise<void> {
    this.#expectFree(collection);
    await this.stop(collection);
    await this.#parts.collections.delete(collection);
    this.#recorders.delete(collection);
  }

  async close(): Promise<void> {
    await Promise.all([...this.#recorders.values()].map((recorder) => recorder.stop()));
  }

  #expectFree(collection: string): void {
    if (this.#recorders.get(collection)?.isOver ?? true) return;
    throw new StationError(
      'conflict',
      phrase('recording.in-use', '"{collection}" is being recorded into. Stop that first.', {
        collection,
      }),
    );
  }
}

export const Recordings = token<RecordingList>('Recordings');
