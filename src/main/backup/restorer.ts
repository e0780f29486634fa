import { mkdir, rm } from 'node:fs/promises';
import { join } from 'node:path';
import type { RestoreNotes } from '../../shared/contract/backups.ts';
import { StationError } from '../../shared/errors.ts';
import { phrase } from '../../shared/phrase.ts';
import { WholeConfig } from '../core/config/store.ts';
import type { Job } from '../core/jobs.ts';
import { ConfigArguments } from '../core/options/extension.ts';
import { Settings } from '../core/options/settings.ts';
import { RestoreCheck } from '../core/restore-check.ts';
import { Secrets } from '../core/secrets.ts';
import { all, type Resolved } from '../core/services/token.ts';
import { Store } from '../core/store/store.ts';
import { openZip } from '../core/zip/reader.ts';
import { type BackupFile, isStore, manifestOf, STORE_FILE, type StationPlace } from './archive.ts';
import { notesOn } from './preview.ts';
import { expectFiles, lackingImages, lockedDevices, lookInto, type Stored } from './stored.ts';
import { clearStage, decide, stageOf, swapFiles } from './swap.ts';
import { holdsFile, unpackBackup } from './unpack.ts';

export const restoreNeeds = {
  store: Store,
  config: WholeConfig,
  given: ConfigArguments,
  settings: Settings,
  secrets: Secrets,
  checks: all(RestoreCheck),
};

export interface RestoreChoices {
  passphrase?: string | undefined;
  withoutKeys?: boolean;
  /** An extension is trusted code, so only the command on the station's machine may set this. */
  installs: boolean;
}

export interface RestoreSteps {
  backUpFirst(): Promise<void>;
  /** Runs the last step while nothing else changes the recipes. */
  exclusively(swap: () => Promise<void>): Promise<void>;
}

/** The way back from any backup. There is one stage, so its caller runs one thing at a time. */
export class Restorer {
  readonly #parts: Resolved<typeof restoreNeeds>;
  readonly #place: StationPlace;
  readonly #stagedStore: string;

  constructor(parts: Resolved<typeof restoreNeeds>, place: StationPlace) {
    this.#parts = parts;
    this.#place = place;
    this.#stagedStore = join(stageOf(place.dataFolder), STORE_FILE);
  }

  /** Changes nothing. Of a backup's files it reads only the store, settings, keys and extensions. */
  async preview(source: BackupFile, choices: RestoreChoices, job: Job): Promise<RestoreNotes> {
    const { secrets, settings, given, checks } = this.#parts;
    if (await isStore(source)) {
      const stored = this.#expectWhole(source);
      const missing = [
        ...lackingImages(stored, this.#place.dataFolder),
        ...(await lockedDevices(stored, secrets)),
      ];
      return { missing, accounts: stored.accounts, extensions: [] };
    }
    await using zip = await openZip(source.path, source.name);
    try {
      await this.#stage({ zip, name: source.name }, { ...choices, isPreview: true }, job);
      const staged = {
        manifest: await manifestOf(zip, source.name),
        stored: lookInto(this.#stagedStore, checks),
        holds: holdsFile(zip),
        installs: choices.installs,
      };
      const { configPaths } = given;
      return await notesOn(staged, { ...this.#place, secrets, settings, configPaths });
    } finally {
      await clearStage(this.#place.dataFolder);
    }
  }

  async restore(
    source: BackupFile,
    choices: RestoreChoices,
    job: Job,
    { backUpFirst, exclusively }: RestoreSteps,
  ): Promise<{ keysRestored: boolean }> {
    if (await isStore(source)) {
      this.#expectWhole(source);
      await exclusively(() => this.#parts.store.restore(source.path));
      return { keysRestored: false };
    }
    await using zip = await openZip(source.path, source.name);
    const isSealed = (await manifestOf(zip, source.name)).keys === 'sealed';
    if (isSealed && choices.passphrase === undefined && !choices.withoutKeys) {
      throw new StationError(
        'decryption_failed',
        phrase(
          'backup.needs-passphrase',
          '{name} has private keys. Give their passphrase, or restore it without them.',
          { name: source.name },
        ),
      );
    }
    try {
      await this.#stage({ zip, name: source.name }, { ...choices, isPreview: false }, job);
      await backUpFirst();
    } catch (error) {
      await clearStage(this.#place.dataFolder);
      throw error;
    }
    await exclusively(() => this.#swap(job));
    return { keysRestored: isSealed && choices.passphrase !== undefined };
  }

  #expectWhole({ path, name }: BackupFile): Stored {
    this.#parts.store.expectRestorable(path, name);
    const stored = lookInto(path, this.#parts.checks);
    const { dataFolder } = this.#place;
    expectFiles(stored, dataFolder, { name, isOwn: this.#parts.store.keepsCopy(path) });
    return stored;
  }

  async #stage(
    backup: Parameters<typeof unpackBackup>[0],
    choices: RestoreChoices & { isPreview: boolean },
    job: Job,
  ): Promise<void> {
    const { dataFolder, folders } = this.#place;
    await clearStage(dataFolder);
    await mkdir(stageOf(dataFolder), { mode: 0o700 });
    await unpackBackup(backup, stageOf(dataFolder), { ...choices, folders }, job);
    this.#parts.store.expectRestorable(this.#stagedStore, backup.name);
  }

  async #swap(job: Job): Promise<void> {
    const { dataFolder } = this.#place;
    try {
      job.signal.throwIfAborted();
      await decide(this.#place);
      await this.#parts.store.restore(this.#stagedStore);
    } catch (error) {
      await clearStage(dataFolder);
      throw error;
    }
    // The store is in use from here on, so the next start must not put it back once more.
    await rm(this.#stagedStore);
    await swapFiles(dataFolder);
    await clearStage(dataFolder);
    await this.#parts.config.reload({ anew: true });
  }
}
