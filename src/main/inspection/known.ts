import { randomUUID } from 'node:crypto';
import { rm } from 'node:fs/promises';
import { join } from 'node:path';
import type { Label } from '../../shared/contract/inspection.ts';
import { Emitter } from '../../shared/emitter.ts';
import { StationError } from '../../shared/errors.ts';
import { phrase } from '../../shared/phrase.ts';
import { writeDurably } from '../core/files/durable.ts';
import { token } from '../core/services/token.ts';
import type { StoreSchema } from '../core/store/schema.ts';
import type { StationStore } from '../core/store/store.ts';
import type { ImageSource } from './contract.ts';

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
  ],
};

type Row = { id: string; label: Label; name: string };

export interface KnownFile {
  key: string;
  label: Label;
  name: string;
  file: string;
}

/** Images whose right verdict is known. They are copies, so no quota takes them. */
export class KnownImages implements ImageSource {
  readonly kind = 'known';
  readonly changed = new Emitter();
  readonly #store: StationStore;
  readonly #folder: string;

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
    return rows.map(({ id, label, name }) => ({ key: id, label, name, file: this.fileOf(id) }));
  }

  fileOf(key: string): string {
    if (/^[\da-f-]{36}$/.test(key)) return join(this.#folder, `${key}.png`);
    throw new StationError(
      'not_found',
      phrase('inspection.unknown-known', 'There is no such known image.'),
    );
  }

  /** By its own ref, or by that of the image which it is a copy of. */
  find(deviceId: string, image: string | null): Row | undefined {
    const query = "SELECT * FROM known_images WHERE device = ? AND ? IN (origin, 'known:' || id)";
    return this.#store.sql<Row>(query).get(deviceId, image);
  }

  /** Returns the ref of the known image. `copy` is asked only for one that is not known yet. */
  async mark(
    { deviceId, image }: { deviceId: string; image: string | null },
    label: Label | null,
    copy: () => Promise<{ name: string; png: Uint8Array }>,
  ): Promise<string | null> {
    const store = this.#store;
    const { id = randomUUID(), label: before } = this.find(deviceId, image) ?? {};
    if (label === null) {
      store.transaction(() => store.sql('DELETE FROM known_images WHERE id = ?').run(id));
      await rm(this.fileOf(id), { force: true });
      return null;
    }
    if (before)
      store.transaction(() =>
        store.sql('UPDATE known_images SET label = ? WHERE id = ?').run(label, id),
      );
    else {
      const { name, png } = await copy();
      await writeDurably(this.fileOf(id), png);
      store.transaction(() =>
        store
          .sql('INSERT INTO known_images VALUES (?, ?, ?, ?, ?)')
          .run(id, deviceId, label, name, image),
      );
    }
    return `known:${id}`;
  }
}

export const Known = token<KnownImages>('KnownImages');
