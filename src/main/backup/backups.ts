import { readdirSync, statSync } from 'node:fs';
import { mkdir, open, rm } from 'node:fs/promises';
import { join, resolve } from 'node:path';
import { z } from 'zod';
import { type BackupFacts, KeptBackup, Passphrase } from '../../shared/contract/backups.ts';
import { Emitter } from '../../shared/emitter.ts';
import { StationError } from '../../shared/errors.ts';
import { phrase } from '../../shared/phrase.ts';
import { BackedUpFolder } from '../core/backed-up-folder.ts';
import { Config } from '../core/config/store.ts';
import { Environment } from '../core/environment.ts';
import { createDurably } from '../core/files/durable.ts';
import { Transfers } from '../core/files/transfers.ts';
import { type Job, unwatchedJob } from '../core/jobs.ts';
import { defineOptions } from '../core/options/definition.ts';
import { all, type Resolved, token } from '../core/services/token.ts';
import { fileStamp } from '../core/store/backups.ts';
import { Store } from '../core/store/store.ts';
import { Serial } from '../core/timing.ts';
import { openZip } from '../core/zip/reader.ts';
import { manifestOf, STORE_FILE, type StationPlace, unpackBackup, writeBackup } from './archive.ts';
import { OWN_FOLDERS } from './contents.ts';
import { clearStage, decide, stageOf, swapFiles } from './swap.ts';

export const BackupOptions = defineOptions(
  'backup',
  z.strictObject({
    /** A relative path starts at the data folder. */
    folder: z.string().min(1).default('backups'),
    /** 0 turns the automatic backups of the whole station off. */
    interval_hours: z.number().min(0).default(24),
    keep: z.int().min(1).default(7),
    passphrase: Passphrase.optional().meta({ secret: true }),
  }),
  // No backup is deleted by a count that nobody has set.
  { ifUnreadable: { keep: 1000 } },
);

export const backupNeeds = {
  environment: Environment,
  store: Store,
  config: Config,
  transfers: Transfers,
  options: BackupOptions.monitor,
  folders: all(BackedUpFolder),
};

export interface BackupFile {
  name: string;
  path: string;
}

type Unlocking = { passphrase?: string | undefined; withoutKeys: boolean };

const KEPT = /^station-([\d-]{10})T(\d\d)-(\d\d)-(\d\d)-(\d{3})Z-([a-z-]+)\.(db|slbackup)$/;

async function isStore({ path }: BackupFile): Promise<boolean> {
  await using file = await open(path);
  return String((await file.read({ buffer: Buffer.alloc(15) })).buffer) === 'SQLite format 3';
}

/** Backups of the whole station, and the way back from any backup. */
export class BackupKeeper {
  readonly changed = new Emitter();
  readonly #parts: Resolved<typeof backupNeeds>;
  readonly #place: StationPlace;
  readonly #turns = new Serial();

  constructor(parts: Resolved<typeof backupNeeds>) {
    this.#parts = parts;
    this.#place = {
      dataFolder: parts.environment.dataFolder,
      folders: [...OWN_FOLDERS, ...parts.folders],
    };
  }

  write(
    file: string,
    choices: Parameters<typeof writeBackup>[2],
    job: Job,
  ): Promise<BackupFacts['keys']> {
    const { store, config, environment } = this.#parts;
    const station = String(config.get('station.name'));
    return writeBackup(
      file,
      { ...this.#place, store, station, sightline: environment.version },
      choices,
      job,
    );
  }

  list(): (KeptBackup & BackupFile)[] {
    const found = [...new Set([this.#folder, this.#ownFolder])].flatMap((folder) =>
      (statSync(folder, { throwIfNoEntry: false })?.isDirectory()
        ? readdirSync(folder)
        : []
      ).flatMap((name) => {
        const [, day, hour, minute, second, ms, why, ending] = KEPT.exec(name) ?? [];
        const reason = KeptBackup.shape.reason.safeParse(why).data;
        if (!reason) return [];
        const path = join(folder, name);
        const created = `${day}T${hour}:${minute}:${second}.${ms}Z`;
        const scope = ending === 'db' ? ('store' as const) : ('station' as const);
        return [{ name, path, scope, reason, created, size: statSync(path).size }];
      }),
    );
    return found.sort((a, b) => b.created.localeCompare(a.created));
  }

  find({ upload, name }: { upload?: string | undefined; name?: string | undefined }): BackupFile {
    if (upload) return this.#parts.transfers.get(upload);
    const kept = this.list().find((backup) => backup.name === name);
    if (kept) return kept;
    throw new StationError(
      'not_found',
      phrase('backup.no-source', 'Give an upload, or the name of a backup that the station keeps.'),
    );
  }

  async inspect(source: BackupFile): Promise<BackupFacts> {
    if (await isStore(source)) {
      const created = this.list().find(({ path }) => path === source.path)?.created ?? '';
      return { scope: 'store', created, station: null, version: null, keys: 'none' };
    }
    await using zip = await openZip(source.path, source.name);
    const { created, station, sightline, keys } = await manifestOf(zip, source.name);
    return { scope: 'station', created, station, version: sightline, keys };
  }

  /** Makes one if the interval has passed since the last, and deletes the oldest. */
  keepIfDue(signal: AbortSignal): Promise<void> {
    return this.#turns.run(async () => {
      const { interval_hours: hours, passphrase } = this.#parts.options.value;
      const last = this.list().find(
        ({ scope, reason }) => scope === 'station' && reason === 'auto',
      );
      const age = Math.abs(Date.now() - Date.parse(last?.created ?? ''));
      // Copies of a stand-in for a damaged store must not push out the good ones.
      if (hours === 0 || age < hours * 3_600_000 || this.#parts.store.recovery) return;
      await this.#keep(this.#folder, 'auto', passphrase, unwatchedJob(signal));
    });
  }

  /** `exclusively` runs the last step while nothing else changes the recipes. */
  restore(
    source: BackupFile,
    { passphrase, withoutKeys }: Unlocking,
    job: Job,
    exclusively: (swap: () => Promise<void>) => Promise<void>,
  ): Promise<{ keysRestored: boolean }> {
    const { store } = this.#parts;
    const { dataFolder, folders } = this.#place;
    return this.#turns.run(async () => {
      const { scope, keys } = await this.inspect(source);
      if (scope === 'store') {
        store.expectRestorable(source.path, source.name);
        await exclusively(() => store.restore(source.path)).finally(() => this.changed.emit());
        return { keysRestored: false };
      }
      if (keys === 'sealed' && passphrase === undefined && !withoutKeys) {
        throw new StationError(
          'decryption_failed',
          phrase(
            'backup.needs-passphrase',
            '{name} has private keys. Give their passphrase, or restore it without them.',
            { name: source.name },
          ),
        );
      }
      const stagedStore = join(stageOf(dataFolder), STORE_FILE);
      await clearStage(dataFolder);
      try {
        await mkdir(stageOf(dataFolder), { mode: 0o700 });
        await using zip = await openZip(source.path, source.name);
        await unpackBackup(
          { zip, name: source.name },
          stageOf(dataFolder),
          { folders, passphrase },
          job,
        );
        store.expectRestorable(stagedStore, source.name);
        await this.#keep(this.#ownFolder, 'before-restore', undefined, job);
      } catch (error) {
        await clearStage(dataFolder);
        throw error;
      }
      await exclusively(async () => {
        try {
          job.signal.throwIfAborted();
          await decide(this.#place);
          await store.restore(stagedStore);
        } catch (error) {
          await clearStage(dataFolder);
          throw error;
        }
        // The store is in use from here on, so the next start must not put it back once more.
        await rm(stagedStore);
        await swapFiles(dataFolder);
        await clearStage(dataFolder);
      });
      return { keysRestored: keys === 'sealed' && passphrase !== undefined };
    });
  }

  get #ownFolder(): string {
    return join(this.#place.dataFolder, 'backups');
  }

  get #folder(): string {
    return resolve(this.#place.dataFolder, this.#parts.options.value.folder);
  }

  async #keep(
    folder: string,
    reason: KeptBackup['reason'],
    passphrase: string | undefined,
    job: Job,
  ): Promise<void> {
    const file = join(folder, `station-${fileStamp()}-${reason}.slbackup`);
    await createDurably(file, (temporary) =>
      this.write(temporary, { passphrase, images: false }, job),
    );
    const alike = this.list().filter((kept) => kept.scope === 'station' && kept.reason === reason);
    // A station that was killed has left its unfinished one behind.
    const remains = readdirSync(folder).filter((name) =>
      /^station-.*\.slbackup\..*\.tmp$/.test(name),
    );
    const outdated = alike
      .filter(({ path }) => path !== file)
      .slice(this.#parts.options.value.keep - 1);
    for (const path of [
      ...outdated.map(({ path }) => path),
      ...remains.map((name) => join(folder, name)),
    ]) {
      await rm(path, { force: true });
    }
    this.changed.emit();
  }
}

export const StationBackups = token<BackupKeeper>('StationBackups');
