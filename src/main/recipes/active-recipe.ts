import type { DraftChoice } from '../../shared/contract/recipes.ts';
import { Emitter } from '../../shared/emitter.ts';
import { phraseOfError, StationError } from '../../shared/errors.ts';
import { phrase } from '../../shared/phrase.ts';
import type { ActorRuntime, Refusal } from '../core/actors/runtime.ts';
import type { AuditDetails } from '../core/calls/audit.ts';
import type { Log } from '../core/log.ts';
import { token } from '../core/services/token.ts';
import { Serial } from '../core/timing.ts';
import type { RecipeCatalog } from './catalog.ts';
import {
  expectVersion,
  hasSameParamsIn,
  liveDevices,
  type Recipe,
  type RecipeDevice,
  runningDevices,
} from './model.ts';
import { Preparations } from './preparations.ts';
import type { Variables } from './validation.ts';

const DRAFT_FATES = {
  commit: phrase('recipes.switch-committed', 'The open draft was committed'),
  discard: phrase('recipes.switch-discarded', 'The open draft was discarded'),
  'set-aside': phrase('recipes.switch-set-aside', 'The open draft was set aside'),
};

export interface Commit {
  recipeId: string;
  revision: number;
  deviceIds: string[];
  /** Whether it was made. */
  made: Promise<boolean>;
}

/** What is to run once a change is saved. */
export interface Running {
  devices: RecipeDevice[];
  /** A refusal by one of these undoes it all. Being offline is no refusal. */
  mustRun: RecipeDevice[];
  /** The stored ones unless given. */
  variables?: Variables | undefined;
  /** Whether they bring changes that were held back, which may judge no part before they are saved. */
  wereHeldBack?: boolean;
}

/**
 * Keeps the running devices equal to the active recipe. Changes run one at a time, and each is
 * validated, then applied, then saved. If a step fails, the devices go back to what is saved.
 */
export class ActiveRecipe {
  /** While `opened`, as for a command with no station running, changes are only checked and saved. */
  phase: 'opened' | 'running' | 'stopped' = 'opened';
  /** The recipe being switched to. */
  requested: Recipe | undefined;
  /** Whether the stored recipes are being replaced, as by a restore. */
  isReloading = false;
  /** Whether the devices have been given a change that is not saved yet. */
  isAheadOfStore = false;
  /** What the devices were last given, which during a change is ahead of the store. */
  running: RecipeDevice[] = [];
  readonly committing = new Emitter<Commit>();
  /**
   * Fires before the devices get changes that were held back, with the ids of those whose params
   * change or that go. It fires with null once the changes are saved or taken back.
   */
  readonly handingOver = new Emitter<string[] | null>();
  readonly preparations = new Preparations();
  readonly #catalog: RecipeCatalog;
  readonly #runtime: ActorRuntime;
  readonly #log: Log;
  readonly #changes = new Serial();
  readonly #beforeLeaving: (() => Promise<void>)[] = [];

  constructor(catalog: RecipeCatalog, runtime: ActorRuntime, log: Log) {
    this.#catalog = catalog;
    this.#runtime = runtime;
    this.#log = log;
  }

  /** The work is awaited before a switch, a reload or a stop takes the running devices away. */
  beforeLeaving(work: () => Promise<void>): void {
    this.#beforeLeaving.push(work);
  }

  start(): Promise<void> {
    return this.change(async () => {
      this.phase = 'running';
      await this.#runSaved();
    });
  }

  stop(): Promise<void> {
    this.phase = 'stopped';
    return this.#changes.run(async () => {
      await this.#leave();
      await this.#runtime.stopAll();
    });
  }

  /** For work that replaces the stored recipes wholesale. */
  reloadAfter(work: () => Promise<void>): Promise<void> {
    return this.change(async () => {
      this.isReloading = true;
      try {
        await this.#leave();
        await work();
        this.#catalog.rows.saves++;
        await this.#runSaved();
      } finally {
        this.isReloading = false;
      }
    });
  }

  activate(
    id: string,
    choice: DraftChoice | undefined,
    author: string | null,
    ifVersion?: number,
  ): Promise<AuditDetails> {
    return this.change(async () => {
      const { rows } = this.#catalog;
      const target = this.#catalog.get(id);
      const current = this.#catalog.active();
      if (current) expectVersion(current, ifVersion);
      // A draft that is held back does not run, so a switch need not take it from its engineer.
      const draft = current?.heldBack && choice === 'set-aside' ? undefined : choice;
      if (current?.draft && !current.heldBack && !draft) {
        const text = phrase(
          'recipes.draft-open',
          '"{title}" has changes that are not committed. Commit them, discard them or set them aside.',
          { title: current.title },
        );
        throw new StationError('draft_open', text);
      }
      const keepsDraft = current?.id === id && draft === 'commit';
      const devices = keepsDraft ? liveDevices(target) : target.devices;

      if (current && draft === 'commit') this.announceCommit(current);
      this.requested = target;
      this.#catalog.changed.emit();
      try {
        const wereHeldBack = keepsDraft && target.heldBack;
        const running = { ...(await this.runnable(devices)), wereHeldBack };
        await this.#leave();
        await this.applyAndSave(running, () => {
          if (current?.id !== id) this.#keepDraftFromRunning(target, author);
          if (current?.draft && draft) {
            if (draft === 'commit') rows.commit(current.id, { author, note: '' });
            if (draft === 'set-aside') rows.setAside.add(current.id, author);
            rows.saveDraft(current.id, null);
          }
          rows.setActive(id);
        });
        this.#log.info({ recipe: id }, 'The recipe was activated');
        const changes = [
          { field: 'recipe', old: current?.title, new: target.title },
          ...(current?.draft && draft
            ? [{ field: 'draft', new: draft, summary: DRAFT_FATES[draft] }]
            : []),
        ];
        return { target: target.title, changes };
      } catch (error) {
        throw activationFailure(target, current, error);
      } finally {
        this.requested = undefined;
      }
    });
  }

  /** It names only the devices that run with the draft's params, as others show nothing of it. */
  announceCommit({ id, revision, devices, draft, heldBack }: Recipe): void {
    if (!draft || this.#catalog.rows.activeId !== id) return;
    const made = this.#changes.run(() => this.#catalog.get(id).revision > revision);
    const deviceIds = draft
      .filter((device) => !heldBack || hasSameParamsIn(devices, device))
      .map((device) => device.id);
    this.committing.emit({ recipeId: id, revision: revision + 1, deviceIds, made });
  }

  /** Gives any change of the recipes its turn. */
  change<T>(work: () => T | Promise<T>): Promise<T> {
    return this.#changes.run(async () => {
      if (this.phase === 'stopped')
        throw new StationError(
          'unavailable',
          phrase('station.stopping', 'The station is stopping.'),
        );
      try {
        return await work();
      } finally {
        this.#catalog.changed.emit();
      }
    });
  }

  /** A repair may take several edits, so a device that has failed need not start with the next. */
  notFailed(devices: RecipeDevice[]): RecipeDevice[] {
    const failed = this.#runtime.statuses().filter(({ state }) => state === 'failed');
    return devices.filter((device) => !failed.some(({ id }) => id === device.id));
  }

  /** For devices that are to take the place of all that run. Rejects if one is invalid. */
  async runnable(devices: RecipeDevice[], variables?: Variables): Promise<Running> {
    for (const device of devices) {
      const problem = await this.#catalog.problemOf(device, variables);
      if (problem) throw problem;
    }
    return { devices, mustRun: devices, variables };
  }

  /** Within `change`. Null leaves the running devices alone. */
  async applyAndSave(running: Running | null, save: () => void): Promise<void> {
    this.isAheadOfStore = running !== null;
    if (running?.wereHeldBack) {
      const changing = this.running.filter((device) => !hasSameParamsIn(running.devices, device));
      this.handingOver.emit(changing.map(({ id }) => id));
    }
    try {
      const refusals = running && this.phase !== 'opened' ? await this.#apply(running) : [];
      const refusal = refusals.find(({ spec }) =>
        running?.mustRun.some(({ id }) => id === spec.id),
      );
      if (refusal) {
        const why = phrase('recipes.device-refused', '{name} refused: {reason}', {
          name: refusal.spec.name,
          reason: phraseOfError(refusal.error),
        });
        throw new StationError('device_error', why, {
          fields: StationError.from(refusal.error).fields,
        });
      }
      this.#catalog.rows.transaction(save);
    } catch (error) {
      if (running) await this.#runSaved();
      throw error;
    } finally {
      this.isAheadOfStore = false;
      if (running?.wereHeldBack) this.handingOver.emit(null);
    }
  }

  /** A switch runs what was committed. Unless the draft is held back, Tune offers to resume it. */
  #keepDraftFromRunning({ id, draft, heldBack }: Recipe, author: string | null): void {
    const { rows } = this.#catalog;
    if (heldBack || this.preparations.panelsOn(id) > 0) rows.setHeldBack(id, true);
    else if (draft) {
      rows.setAside.add(id, author);
      rows.saveDraft(id, null);
    }
  }

  async #leave(): Promise<void> {
    await Promise.all(this.#beforeLeaving.map((work) => work()));
  }

  async #apply({ devices, variables }: Omit<Running, 'mustRun'>): Promise<Refusal[]> {
    const specs = await this.#catalog.specs(devices, variables);
    this.running = devices;
    return this.#runtime.apply(specs);
  }

  async #runSaved(): Promise<void> {
    if (this.phase !== 'running') return;
    const recipe = this.#catalog.active();
    await this.#apply({ devices: recipe ? runningDevices(recipe) : [] });
  }
}

function activationFailure(
  target: Recipe,
  current: Recipe | undefined,
  error: unknown,
): StationError {
  const cause = phraseOfError(error);
  const reason = cause.text.endsWith('.')
    ? cause
    : phrase('list.full-stop', '{words}.', { words: cause });
  const values = { title: target.title, reason };
  const why = current
    ? phrase(
        'recipes.cannot-run-instead',
        '"{title}" cannot run. {reason} "{active}" stays active.',
        {
          ...values,
          active: current.title,
        },
      )
    : phrase('recipes.cannot-run', '"{title}" cannot run. {reason}', values);
  return new StationError('activation_failed', why, { fields: StationError.from(error).fields });
}

export const Active = token<ActiveRecipe>('ActiveRecipe');
