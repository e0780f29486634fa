import { StationError } from '../../shared/errors.ts';
import { phrase } from '../../shared/phrase.ts';
import type { AuditDetails } from '../core/calls/audit.ts';
import { token } from '../core/services/token.ts';
import type { ActiveRecipe, Running } from './active-recipe.ts';
import type { RecipeCatalog } from './catalog.ts';
import { inRecipe } from './comparison/audit.ts';
import { EditSteps } from './edit-steps.ts';
import { type DeviceFollower, followed } from './followers.ts';
import {
  expectVersion,
  liveDevices,
  type Recipe,
  type RecipeDevice,
  runningDevices,
  type Signature,
  sameDevices,
} from './model.ts';

/** `ifVersion` refuses an edit that was made on another state of the recipe. */
export type RecipeTarget = { id: string; ifVersion?: number | undefined };
export type DeviceTarget = {
  deviceId: string;
  ifVersion?: number | undefined;
  /** The step by which a change can be undone. */
  step?: string | undefined;
};

/** What an edit changed, for the audit trail, and the recipe's version after it. */
export type Edited = AuditDetails & { version: number };

const MOST_DEVICES = 256;

const HELD_BACK = phrase('recipe.held-back', 'Changes are held back until they are committed');
const NOT_HELD_BACK = phrase('recipe.not-held-back', 'Changes reach the running devices at once');

/**
 * Edits of any recipe's devices. Those of the active one reach the running devices first, unless
 * they are held back.
 */
export class RecipeDrafts {
  readonly steps: EditSteps;
  readonly #catalog: RecipeCatalog;
  readonly #active: ActiveRecipe;
  readonly #followers: DeviceFollower[];

  constructor(catalog: RecipeCatalog, active: ActiveRecipe, followers: DeviceFollower[]) {
    this.steps = new EditSteps(followers);
    this.#followers = followers;
    this.#catalog = catalog;
    this.#active = active;
  }

  changeDevice(
    target: DeviceTarget,
    change: (device: RecipeDevice, among: RecipeDevice[]) => RecipeDevice | Promise<RecipeDevice>,
  ): Promise<Edited> {
    return this.#onDevice(target, async (recipe, device) => {
      const before = liveDevices(recipe);
      const edited = await this.#catalog.checked(await change(device, before), device);
      const after = before.map((other) => (other === device ? edited : other));
      const devices = await followed(this.#followers, before, after);
      const saved = await this.#save(recipe, devices, this.#active.notFailed([edited]));
      if (target.step) this.steps.note(target.step, { from: device, to: edited, among: before });
      return saved;
    });
  }

  addDevice(target: RecipeTarget, device: RecipeDevice): Promise<Edited> {
    return this.#onRecipe(target, (recipe) => {
      const devices = [...liveDevices(recipe), device];
      if (devices.length <= MOST_DEVICES) return this.#save(recipe, devices, [device]);
      throw new StationError(
        'too_large',
        phrase('recipe.too-many-devices', 'A recipe has at most {limit} devices.', {
          limit: MOST_DEVICES,
        }),
      );
    });
  }

  removeDevice(target: DeviceTarget): Promise<Edited> {
    return this.#onDevice(target, (recipe, device) =>
      this.#save(
        recipe,
        liveDevices(recipe).filter((other) => other !== device),
      ),
    );
  }

  moveDevice(target: DeviceTarget, position: number): Promise<Edited> {
    return this.#onDevice(target, (recipe, device) => {
      const others = liveDevices(recipe).filter((other) => other !== device);
      return this.#save(recipe, others.toSpliced(position, 0, device));
    });
  }

  /** One that the draft added goes, and one that it removed comes back. */
  discardDevice({ deviceId, ifVersion }: DeviceTarget): Promise<Edited> {
    return this.#active.change(async () => {
      const recipe = expectVersion(this.#catalog.recipeOf(deviceId), ifVersion);
      const [was, is] = [recipe.devices, liveDevices(recipe)].map((devices) =>
        devices.findIndex(({ id }) => id === deviceId),
      ) as [number, number];
      const committed = recipe.devices.filter(({ id }) => id === deviceId);
      const devices = liveDevices(recipe).toSpliced(
        is < 0 ? was : is,
        is < 0 ? 0 : 1,
        ...committed,
      );
      // The others follow the device that goes back, and that one follows the rest of the draft.
      const adjusted = await followed(this.#followers, liveDevices(recipe), devices);
      return this.#save(recipe, await followed(this.#followers, recipe.devices, adjusted));
    });
  }

  /** The revision is the last one, which is unchanged if there was no draft. */
  commit(target: RecipeTarget, by: Signature): Promise<AuditDetails & { revision: number }> {
    return this.#onRecipe(target, async (before) => {
      this.#active.announceCommit(before);
      const running = before.heldBack ? await this.#runningDraft(before) : null;
      await this.#active.applyAndSave(running, () => this.#catalog.rows.commit(before.id, by));
      const { revision, devices } = this.#catalog.get(before.id);
      const { target, changes = [] } = this.#catalog.describeChange(
        before,
        before.devices,
        devices,
      );
      if (before.draft) changes.unshift({ field: 'revision', old: before.revision, new: revision });
      return { revision, target, changes, message: by.note };
    });
  }

  /** An open draft of the active recipe leaves the running devices, or reaches them. */
  holdBack(target: RecipeTarget, heldBack: boolean): Promise<AuditDetails> {
    return this.#onRecipe(target, async (recipe) => {
      if (recipe.heldBack === heldBack) return { target: recipe.title };
      const running = heldBack ? this.#runningRevision(recipe) : await this.#runningDraft(recipe);
      await this.#active.applyAndSave(running, () =>
        this.#catalog.rows.setHeldBack(recipe.id, heldBack),
      );
      const summary = heldBack ? HELD_BACK : NOT_HELD_BACK;
      const change = { field: 'heldBack', old: recipe.heldBack, new: heldBack, summary };
      return { target: recipe.title, changes: [change] };
    });
  }

  discard(target: RecipeTarget): Promise<Edited> {
    return this.#onRecipe(target, (recipe) => this.#save(recipe, recipe.devices));
  }

  resume(id: string, draftId: number): Promise<Edited> {
    return this.#onRecipe({ id }, async (recipe) => {
      const { setAside } = this.#catalog.rows;
      if (recipe.draft)
        throw new StationError(
          'draft_open',
          phrase('recipe.draft-open', 'Commit or discard the open draft first.'),
        );
      const stored = this.#catalog.rows.withOwnIds(id, setAside.get(id, draftId));
      const devices = await Promise.all(
        stored.map((device) => this.#catalog.checked(device, device)),
      );
      return this.#save(recipe, devices, devices, () => setAside.remove(draftId));
    });
  }

  drop(id: string, draftId: number): Promise<AuditDetails> {
    return this.#onRecipe({ id }, (recipe) => {
      const { setAside } = this.#catalog.rows;
      const dropped = setAside.get(id, draftId);
      setAside.remove(draftId);
      return this.#catalog.describeChange(recipe, dropped, recipe.devices);
    });
  }

  /** `change` returns a device that it leaves alone as it is. */
  changeAll(change: (device: RecipeDevice) => RecipeDevice, by: Signature): Promise<AuditDetails> {
    return this.#active.change(async () => {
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
      let devices: RecipeDevice[] = [];
      for (const { id, active } of rows.list()) {
        const recipe = this.#catalog.get(id);
        const committed = await changed(recipe.devices);
        const edited = await changed(liveDevices(recipe));
        const draft = sameDevices(edited, committed) ? null : edited;
        if (active) devices = runningDevices({ ...recipe, devices: committed, draft: edited });
        if (!sameDevices(committed, recipe.devices))
          saves.push(() => rows.revise(id, committed, draft, by));
        else if (recipe.draft) saves.push(() => rows.saveDraft(id, draft));
        for (const aside of rows.setAside.list(id)) {
          const kept = await changed(rows.setAside.get(id, aside.id));
          saves.push(() => rows.setAside.replace(aside.id, kept));
        }
        const described =
          this.#catalog.describeChange(recipe, liveDevices(recipe), edited).changes ?? [];
        changes.push(...described.map((one) => inRecipe(recipe.title, one)));
      }
      const mustRun = devices.filter(({ id }) => touched.has(id));
      await this.#active.applyAndSave({ devices, mustRun }, () => {
        for (const save of saves) save();
      });
      return { changes, message: by.note };
    });
  }

  /** Null unless the recipe is active and has a draft. Rejects if that draft cannot run. */
  async #runningDraft({ id, draft, devices }: Recipe): Promise<Running | null> {
    if (!draft || this.#catalog.rows.activeId !== id) return null;
    // As with an edit, a device that has failed or is left as it was does not stand in the way.
    const changed = draft.filter((device) => !devices.some((was) => sameDevices([was], [device])));
    const { mustRun } = await this.#active.runnable(this.#active.notFailed(changed));
    return { devices: draft, mustRun, wereHeldBack: true };
  }

  /** Null unless the recipe is active and has a draft. As with a discard, no device can refuse. */
  #runningRevision({ id, draft, devices }: Recipe): Running | null {
    return draft && this.#catalog.rows.activeId === id ? { devices, mustRun: [] } : null;
  }

  #onRecipe<T>(
    { id, ifVersion }: RecipeTarget,
    work: (recipe: Recipe) => T | Promise<T>,
  ): Promise<T> {
    return this.#active.change(() => work(expectVersion(this.#catalog.get(id), ifVersion)));
  }

  #onDevice<T>(
    { deviceId, ifVersion }: DeviceTarget,
    work: (recipe: Recipe, device: RecipeDevice) => Promise<T>,
  ): Promise<T> {
    return this.#active.change(() => {
      const { recipe, device } = this.#catalog.findDevice(deviceId);
      return work(expectVersion(recipe, ifVersion), device);
    });
  }

  async #save(
    recipe: Recipe,
    devices: RecipeDevice[],
    mustRun: RecipeDevice[] = [],
    alsoSave?: () => void,
  ): Promise<Edited> {
    const { rows } = this.#catalog;
    const draft = sameDevices(devices, recipe.devices) ? null : devices;
    await this.#active.applyAndSave(
      rows.activeId === recipe.id && !recipe.heldBack ? { devices, mustRun } : null,
      () => {
        rows.saveDraft(recipe.id, draft);
        alsoSave?.();
      },
    );
    const details = this.#catalog.describeChange(recipe, liveDevices(recipe), devices);
    return { ...details, version: rows.versionOf(recipe.id) };
  }
}

export const Drafts = token<RecipeDrafts>('RecipeDrafts');
