import { randomUUID } from 'node:crypto';
import { existsSync } from 'node:fs';
import { rm, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import type { Label } from '../../shared/contract/inspection.ts';
import { Emitter } from '../../shared/emitter.ts';
import { StationError } from '../../shared/errors.ts';
import { phrase } from '../../shared/phrase.ts';
import { createDurably, writeDurably } from '../core/files/durable.ts';
import { token } from '../core/services/token.ts';
import type { StoreSchema } from '../core/store/schema.ts';
import type { StationStore } from '../core/store/store.ts';
import { Serial } from '../core/timing.ts';
import type { KnownBatch, KnownFile, KnownImage, KnownKeeper } from '../recipes/known-images.ts';
import type { ImageSource } from './contract.ts';
import { TEACHINGS_TABLE } from './teachings.ts';
import type { PartFacts } from './tool-worker.ts';

export const knownSchema: StoreSchema = {
  owner: 'inspection',
  migrations: [
    `CREATE TABLE known_images (
       id TEXT PRIMARY KEY,
       device TEXT NOT NULL,
       label TEXT NOT NULL,
       name TEXT NOT NULL,
       origin TEXT
     ) STRICT;
     CREATE INDEX known_images_by_device ON known_images (device);`,
    TEACHINGS_TABLE,
    `ALTER TABLE known_images ADD COLUMN part_time INTEGER;
     ALTER TABLE known_images ADD COLUMN sent_text TEXT;`,
  ],
};

type Row = {
  id: string;
  label: Label;
  name: string;
  part_time: number | null;
  sent_text: string | null;
};
type Marked = { deviceId: string; image: string | null };
export type Copy = () => Promise<{ name: string; png: Uint8Array; part?: PartFacts | undefined }>;

const partIn = ({ part_time: time, sent_text: sentText }: Row): PartFacts | undefined =>
  time === null ? undefined : { time, sentText: sentText ?? undefined };

/** Images whose right verdict is known. They are copies, so no quota takes them. */
export class KnownImages implements ImageSource, KnownKeeper {
  readonly kind = 'known';
  readonly changed = new Emitter();
  readonly #store: StationStore;
  readonly #folder: string;
  readonly #marks = new Serial();

  constructor(store: StationStore, dataFolder: string) {
    this.#store = store;
    this.#folder = join(dataFolder, 'known');
  }

  async list({ deviceId }: { deviceId: string }): Promise<KnownFile[]> {
    return this.filesOf(deviceId);
  }

  /** The newest first. */
  filesOf(deviceId: string): KnownFile[] {
    const query = 'SELECT * FROM known_images WHERE device = ? ORDER BY rowid DESC';
    const rows = this.#store.sql<Row>(query).all(deviceId);
    return rows.map((row) => {
      const { id, label, name } = row;
      return { key: id, label, name, part: partIn(row), file: this.fileOf(id) };
    });
  }

  fileOf(key: string): string {
    if (/^[\da-f-]{36}$/.test(key)) return join(this.#folder, `${key}.png`);
    throw new StationError(
      'not_found',
      phrase('inspection.unknown-known', 'There is no such known image.'),
    );
  }

  async partOf(key: string): Promise<PartFacts | undefined> {
    const row = this.#store.sql<Row>('SELECT * FROM known_images WHERE id = ?').get(key);
    return row && partIn(row);
  }

  batch(): KnownBatch {
    const keys: string[] = [];
    return {
      write: async (pieces) => {
        const key = randomUUID();
        keys.push(key);
        await createDurably(this.fileOf(key), (temporary) => writeFile(temporary, pieces));
        return key;
      },
      keep: (key, deviceId, image) => this.#insert(key, { deviceId, image: null }, image),
      [Symbol.asyncDispose]: () => this.sweep(keys),
    };
  }

  forget(keys: string[]): void {
    for (const key of keys) this.#store.sql('DELETE FROM known_images WHERE id = ?').run(key);
  }

  forgetLost(): number {
    const rows = this.#store.sql<Row>('SELECT id FROM known_images').all();
    const lost = rows.map(({ id }) => id).filter((id) => !existsSync(this.fileOf(id)));
    if (lost.length === 0) return 0;
    this.#store.transaction(() => this.forget(lost));
    this.changed.emit();
    return lost.length;
  }

  async sweep(keys: string[]): Promise<void> {
    const row = this.#store.sql('SELECT 1 FROM known_images WHERE id = ?');
    for (const key of keys.filter((key) => !row.get(key)))
      await rm(this.fileOf(key), { force: true });
    this.changed.emit();
  }

  /** By its own ref, or by that of the image which it is a copy of. */
  find(deviceId: string, image: string | null): Row | undefined {
    const query = "SELECT * FROM known_images WHERE device = ? AND ? IN (origin, 'known:' || id)";
    return this.#store.sql<Row>(query).get(deviceId, image);
  }

  /** Resolves once the marks that are under way are made. Copying a large image takes a while. */
  settled(): Promise<void> {
    return this.#marks.run(() => undefined);
  }

  /** Returns the ref of the known image. `copy` is asked only for one that is not known yet. */
  mark(marked: Marked, label: Label | null, copy: Copy): Promise<string | null> {
    return this.#marks.run(() => this.#mark(marked, label, copy));
  }

  async #mark(
    { deviceId, image }: Marked,
    label: Label | null,
    copy: Copy,
  ): Promise<string | null> {
    const store = this.#store;
    const { id = randomUUID(), label: before } = this.find(deviceId, image) ?? {};
    if (label === null) {
      store.transaction(() => this.forget([id]));
      await rm(this.fileOf(id), { force: true });
      return null;
    }
    if (before)
      store.transaction(() =>
        store.sql('UPDATE known_images SET label = ? WHERE id = ?').run(label, id),
      );
    else {
      const { name, png, part } = await copy();
      await writeDurably(this.fileOf(id), png);
      store.transaction(() => this.#insert(id, { deviceId, image }, { label, name, part }));
    }
    return `known:${id}`;
  }

  #insert(id: string, { deviceId, image }: Marked, { label, name, part }: KnownImage): void {
    const time = part ? Math.round(part.time) : null;
    this.#store
      .sql('INSERT INTO known_images VALUES (?, ?, ?, ?, ?, ?, ?)')
      .run(id, deviceId, label, name, image, time, part?.sentText ?? null);
  }
}

export const Known = token<KnownImages>('KnownImages');
