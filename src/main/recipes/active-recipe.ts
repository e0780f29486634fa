import type { DraftChoice, ParamChange } from '../../shared/contract/recipes.ts';
import { Emitter } from '../../shared/emitter.ts';
import { reasonOf, StationError } from '../../shared/errors.ts';
import type { ActorRuntime } from '../core/actors/runtime.ts';
import type { AuditDetails } from '../core/calls/audit.ts';
import type { Log } from '../core/log.ts';
import { token } from '../core/services/token.ts';
import { Serial } from '../core/timing.ts';
import type { RecipeCatalog } from './catalog.ts';
import {
  liveDevices,
  type Recipe,
  type RecipeDevice,
  type Signature,
  sameDevices,
} from './model.ts';
import { applyChanges } from './params-text.ts';

export interface Commit {
  recipeId: string;
  revision: number;
  deviceIds: string[];
  /** Whether it was made. */
  made: Promise<boolean>;
}

/**
 * Keeps the running devices equal to the active recipe. Changes run one at a time, and each is
 * validated, then applied, then saved. If a step fails, the devices go back to what is saved. Each
 * resolves with what it changed, for the audit trail.
 */
export class ActiveRecipe {
  /** While `opened`, as for a command with no station running, changes are only checked and saved. */
  phase: 'opened' | 'running' | 'stopped' = 'opened';
  /** The recipe being switched to. */
  requested: Recipe | undefined;
  readonly committing = new Emitter<Commit>();
  readonly #catalog: RecipeCatalog;
  readonly #runtime: ActorRuntime;
  readonly #log: Log;
  readonly #changes = new Serial();

  constructor(catalog: RecipeCatalog, runtime: ActorRuntime, log: Log) {
    this.#catalog = catalog;
    this.#runtime = runtime;
    this.#log = log;
  }

  start(): Promise<void> {
    return this.#change(async () => {
      this.phase = 'running';
      await this.#runSaved();
    });
  }

  stop(): Promise<void> {
    this.phase = 'stopped';
    return this.#changes.run(() => this.#runtime.stopAll());
  }

  /** For work that replaces the stored recipes wholesale. */
  reloadAfter(work: () => Promise<void>): Promise<void> {
    return this.#change(async () => {
      await work();
      await this.#runSaved();
    });
  }

  activate(
    id: string,
    draft: DraftChoice | undefined,
    author: string | null,
  ): Promise<AuditDetails> {
    return this.#change(async () => {
      const { rows } = this.#catalog;
      const target = this.#catalog.get(id);
      const current = this.#catalog.active();
      if (current?.draft && !draft) {
        const text = `"${current.title}" has changes that are not committed. Commit them, discard them or set them aside.`;
        throw new StationError('draft_open', text);
      }
      const keepsDraft = current?.id === id && draft === 'commit';
      const devices = keepsDraft ? liveDevices(target) : target.devices;

      if (current && draft === 'commit') this.#announceCommit(current);
      this.requested = target;
      this.#catalog.changed.emit();
      try {
        for (const device of devices) await this.#catalog.checked(device);
        await this.#applyAndSave(devices, devices, () => {
          if (current?.draft) {
            if (draft === 'commit') rows.commit(current.id, { author, note: '' });
            if (draft === 'set-aside') rows.setAside.add(current.id, author);
            rows.saveDraft(current.id, null);
          }
          rows.setActive(id);
        });
        this.#log.info({ recipe: id }, 'The recipe was activated');
        const changes = [
          { field: 'recipe', old: current?.title, new: target.title },
          ...(current?.draft ? [{ field: 'draft', new: draft }] : []),
        ];
        return { target: target.title, changes };
      } catch (error) {
        throw activationFailure(target, current, error);
      } finally {
        this.requested = undefined;
      }
    });
  }

  editDevice(deviceId: string, changes: ParamChange[]): Promise<AuditDetails> {
    return this.changeDevice(deviceId, (device) => ({
      ...device,
      params: applyChanges(device.params, changes),
    }));
  }

  changeDevice(
    deviceId: string,
    change: (device: RecipeDevice) => RecipeDevice,
  ): Promise<AuditDetails> {
    return this.#change(async () => {
      const { recipe, device } = this.#findDevice(deviceId);
      const edited = await this.#catalog.checked(change(device), device);
      const devices = liveDevices(recipe).map((other) => (other === device ? edited : other));
      // A repair may take several edits, so a device that has failed need not start with this one.
      const failed = this.#runtime
        .statuses()
        .some((s) => s.id === deviceId && s.state === 'failed');
      return this.#saveDraft(recipe, devices, failed ? [] : [edited]);
    });
  }

  addDevice(id: string, device: RecipeDevice): Promise<AuditDetails> {
    return this.#change(() => {
      const recipe = this.#activeOnly(id);
      return this.#saveDraft(recipe, [...liveDevices(recipe), device], [device]);
    });
  }

  removeDevice(deviceId: string): Promise<AuditDetails> {
    return this.#change(() => {
      const { recipe, device } = this.#findDevice(deviceId);
      const others = liveDevices(recipe).filter((other) => other !== device);
      return this.#saveDraft(recipe, others, []);
    });
  }

  /** The revision is the last one, which is unchanged if there was no draft. */
  commit(id: string, signature: Signature): Promise<{ revision: number; details: AuditDetails }> {
    return this.#change(() => {
      const before = this.#catalog.get(id);
      this.#announceCommit(before);
      this.#catalog.rows.commit(id, signature);
      const { revision, devices } = this.#catalog.get(id);
      const { target, changes = [] } = this.#catalog.describeChange(
        before,
        before.devices,
        devices,
      );
      if (before.draft) changes.unshift({ field: 'revision', old: before.revision, new: revision });
      return { revision, details: { target, changes, message: signature.note } };
    });
  }

  discard(id: string): Promise<AuditDetails> {
    return this.#change(() => {
      const recipe = this.#catalog.get(id);
      if (!recipe.draft) return { target: recipe.title };
      return this.#saveDraft(this.#activeOnly(id), recipe.devices, []);
    });
  }

  resumeDraft(id: string, draftId: number): Promise<AuditDetails> {
    return this.#change(async () => {
      const { setAside } = this.#catalog.rows;
      const recipe = this.#activeOnly(id);
      if (recipe.draft) {
        throw new StationError('draft_open', 'Commit or discard the open draft first.');
      }
      const stored = setAside.get(id, draftId);
      const devices = await Promise.all(stored.map((device) => this.#catalog.checked(device)));
      return this.#saveDraft(recipe, devices, devices, () => setAside.remove(draftId));
    });
  }

  dropDraft(id: string, draftId: number): Promise<AuditDetails> {
    return this.#change(() => {
      const { setAside } = this.#catalog.rows;
      const recipe = this.#catalog.get(id);
      const dropped = setAside.get(id, draftId);
      setAside.remove(draftId);
      return this.#catalog.describeChange(recipe, dropped, recipe.devices);
    });
  }

  /** `change` returns a device that it leaves alone as it is. */
  changeAll(change: (device: RecipeDevice) => RecipeDevice, by: Signature): Promise<AuditDetails> {
    return this.#change(async () => {
      const { rows } = this.#catalog;
      const touched = new Set<string>();
      const changed = (devices: RecipeDevice[]): Promise<RecipeDevice[]> =>
        Promise.all(
          devices.map((device) => {
            const next = change(device);
            if (next !== device) touched.add(device.id);
            return next === device ? device : this.#catalog.checked(next, device);
          }),
        );
      const saves: (() => void)[] = [];
      const changes: AuditDetails['changes'] = [];
      let running: RecipeDevice[] = [];
      for (const { id, active } of rows.list()) {
        const recipe = this.#catalog.get(id);
        const devices = await changed(recipe.devices);
        const edited = await changed(liveDevices(recipe));
        const draft = sameDevices(edited, devices) ? null : edited;
        if (active) running = edited;
        if (!sameDevices(devices, recipe.devices))
          saves.push(() => rows.revise(id, devices, draft, by));
        else if (recipe.draft) saves.push(() => rows.saveDraft(id, draft));
        for (const aside of rows.setAside.list(id)) {
          const kept = await changed(rows.setAside.get(id, aside.id));
          saves.push(() => rows.setAside.replace(aside.id, kept));
        }
        const described =
          this.#catalog.describeChange(recipe, liveDevices(recipe), edited).changes ?? [];
        changes.push(
          ...described.map((one) => ({ ...one, field: `${recipe.title}: ${one.field}` })),
        );
      }
      await this.#applyAndSave(
        running,
        running.filter(({ id }) => touched.has(id)),
        () => {
          for (const save of saves) save();
        },
      );
      return { changes, message: by.note };
    });
  }

  #announceCommit({ id, revision, draft }: Recipe): void {
    if (!draft) return;
    const made = this.#changes.run(() => this.#catalog.get(id).revision > revision);
    const deviceIds = draft.map((device) => device.id);
    this.committing.emit({ recipeId: id, revision: revision + 1, deviceIds, made });
  }

  #change<T>(work: () => T | Promise<T>): Promise<T> {
    return this.#changes.run(async () => {
      if (this.phase === 'stopped')
        throw new StationError('unavailable', 'The station is stopping.');
      try {
        return await work();
      } finally {
        this.#catalog.changed.emit();
      }
    });
  }

  async #saveDraft(
    recipe: Recipe,
    devices: RecipeDevice[],
    mustRun: RecipeDevice[],
    alsoSave?: () => void,
  ): Promise<AuditDetails> {
    const draft = sameDevices(devices, recipe.devices) ? null : devices;
    await this.#applyAndSave(devices, mustRun, () => {
      this.#catalog.rows.saveDraft(recipe.id, draft);
      alsoSave?.();
    });
    return this.#catalog.describeChange(recipe, liveDevices(recipe), devices);
  }

  /** A refusal by one of `mustRun` undoes it all. Being offline is no refusal. */
  async #applyAndSave(
    devices: RecipeDevice[],
    mustRun: RecipeDevice[],
    save: () => void,
  ): Promise<void> {
    try {
      const refusals =
        this.phase === 'opened'
          ? []
          : await this.#runtime.apply(await this.#catalog.specs(devices));
      const refusal = refusals.find(({ spec }) => mustRun.some(({ id }) => id === spec.id));
      if (refusal) {
        const { fields, message } = StationError.from(refusal.error);
        throw new StationError('device_error', `${refusal.spec.name} refused: ${message}`, {
          fields,
        });
      }
      this.#catalog.rows.transaction(save);
    } catch (error) {
      await this.#runSaved();
      throw error;
    }
  }

  async #runSaved(): Promise<void> {
    if (this.phase !== 'running') return;
    const recipe = this.#catalog.active();
    await this.#runtime.apply(await this.#catalog.specs(recipe ? liveDevices(recipe) : []));
  }

  #findDevice(deviceId: string): { recipe: Recipe; device: RecipeDevice } {
    const found = this.#catalog.findDevice(deviceId);
    this.#activeOnly(found.recipe.id);
    return found;
  }

  #activeOnly(id: string): Recipe {
    const recipe = this.#catalog.get(id);
    if (this.#catalog.rows.activeId === id) return recipe;
    throw new StationError(
      'conflict',
      `"${recipe.title}" is not active. Activate it to change it.`,
    );
  }
}

function activationFailure(
  target: Recipe,
  current: Recipe | undefined,
  error: unknown,
): StationError {
  const reason = reasonOf(error).replace(/\.?$/, '.');
  const outcome = current ? ` "${current.title}" stays active.` : '';
  return new StationError(
    'activation_failed',
    `"${target.title}" cannot run. ${reason}${outcome}`,
    {
      fields: StationError.from(error).fields,
    },
  );
}

export const Active = token<ActiveRecipe>('ActiveRecipe');
