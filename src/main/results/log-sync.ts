import { open } from 'node:fs/promises';
import { Serial } from '../core/timing.ts';
import type { DatabaseThreads } from './database-threads.ts';
import { databaseFileOf } from './files.ts';

/** With the time that a sync takes, this is what a power cut can cost. */
const SYNC_AFTER_MS = 150;
const CHECKPOINT_AFTER_MS = 2000;

/** Brings commits onto the drive soon after they were made, with no part waiting for it. */
export class LogSync {
  readonly #database: DatabaseThreads;
  readonly #onFailure: (error: unknown) => void;
  readonly #syncs = new Serial();
  #syncTimer: NodeJS.Timeout | undefined;
  #checkpointTimer: NodeJS.Timeout | undefined;

  constructor(database: DatabaseThreads, onFailure: (error: unknown) => void) {
    this.#database = database;
    this.#onFailure = onFailure;
  }

  committed(): void {
    this.#syncTimer ??= setTimeout(
      () => void this.#syncs.run(() => this.#sync()).catch(this.#onFailure),
      SYNC_AFTER_MS,
    );
    this.#checkpointTimer ??= setTimeout(() => void this.#checkpoint(), CHECKPOINT_AFTER_MS);
  }

  /** Closing the database syncs the rest. */
  stop(): void {
    clearTimeout(this.#syncTimer);
    clearTimeout(this.#checkpointTimer);
  }

  async #sync(): Promise<void> {
    this.#syncTimer = undefined;
    try {
      // SQLite holds no lock on this file, so closing it here drops none.
      await using log = await open(`${databaseFileOf(this.#database.folder)}-wal`, 'r+');
      await log.datasync();
    } catch (error) {
      // The log is gone once the database has been closed.
      if ((error as NodeJS.ErrnoException).code !== 'ENOENT') throw error;
    }
  }

  async #checkpoint(): Promise<void> {
    // One that fails leaves all in the log, where it is as safe.
    await this.#database.checkpoint().catch(() => undefined);
    this.#checkpointTimer = undefined;
  }
}
