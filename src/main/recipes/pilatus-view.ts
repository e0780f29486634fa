import type { Unsubscribe } from '../../shared/emitter.ts';
import { StationError } from '../../shared/errors.ts';
import { phrase } from '../../shared/phrase.ts';
import type { AuditDetails } from '../core/calls/audit.ts';
import type { StationBuilder } from '../core/extension.ts';
import { all, type Resolved, token } from '../core/services/token.ts';
import { Active } from './active-recipe.ts';
import { Catalog } from './catalog.ts';
import { withFile, withoutFiles } from './device-files.ts';
import { recipeText } from './exchange/pilatus-json.ts';
import { Contents } from './file-contents.ts';
import { DeviceFollower, followed } from './followers.ts';
import { objectText } from './json-text.ts';
import { type JsonText, liveDevices, type RecipeDevice, sameDevices } from './model.ts';
import { checkedVariables, expectNoObjection, runningWith } from './variables.ts';

const needs = {
  catalog: Catalog,
  active: Active,
  contents: Contents,
  followers: all(DeviceFollower),
};

export interface PilatusEdit {
  deviceId: string;
  /** Refused unless the device is in this recipe. */
  recipeId?: string;
  author: string | null;
}

/**
 * The recipes as Pilatus has them: as exact JSON, and with drafts in the active one only, so that
 * an edit of any other is committed at once. Secrets are masked.
 */
export class PilatusView {
  readonly #parts: Resolved<typeof needs>;

  constructor(parts: Resolved<typeof needs>) {
    this.#parts = parts;
  }

  recipe(id: string, state: 'live' | 'committed' = 'live'): JsonText {
    const { catalog } = this.#parts;
    const recipe = catalog.get(id);
    const drafted = state === 'live' && catalog.rows.activeId === id;
    const devices = drafted ? liveDevices(recipe) : recipe.devices;
    return recipeText({ ...recipe, devices: devices.map((device) => catalog.masked(device)) });
  }

  state(): JsonText {
    const { rows } = this.#parts.catalog;
    const { activeId } = rows;
    if (activeId === undefined)
      throw new StationError('conflict', phrase('recipe.none-active', 'No recipe is active.'));
    return objectText([
      ['active_id', JSON.stringify(activeId)],
      ['active_backup', this.recipe(activeId, 'committed')],
      ['all', objectText(rows.list().map(({ id }) => [id, this.recipe(id)]))],
      ['variables', objectText(rows.variables())],
      ['has_uncommitted_changes', String(rows.get(activeId).draft !== null)],
    ]);
  }

  /** Once for each change that was saved, within the call that made it. */
  onSaved(listener: () => void): Unsubscribe {
    const { rows, changed } = this.#parts.catalog;
    let seen = rows.saves;
    return changed.on(() => {
      if (seen !== rows.saves) listener();
      seen = rows.saves;
    });
  }

  /** Unless `committed`, the params from before the first such edit are kept for `restoreParams`. */
  setParams(
    edit: PilatusEdit,
    given: { params: JsonText; variables: Map<string, JsonText>; committed: boolean },
  ): Promise<AuditDetails> {
    const change = ({ restoreParams, ...device }: RecipeDevice): RecipeDevice => ({
      ...device,
      params: given.params,
      ...(!given.committed && { restoreParams: restoreParams ?? device.params }),
    });
    return this.#change(edit, change, given.variables);
  }

  restoreParams(edit: PilatusEdit): Promise<AuditDetails> {
    return this.#change(edit, ({ restoreParams, ...device }) => {
      if (restoreParams !== undefined) return { ...device, params: restoreParams };
      throw new StationError(
        'conflict',
        phrase('recipe.no-committed-params', '{name} has no committed params to return to.', {
          name: device.name,
        }),
      );
    });
  }

  rename(edit: PilatusEdit, name: string): Promise<AuditDetails> {
    return this.#change(edit, (device) => ({ ...device, name }));
  }

  async putFile(edit: PilatusEdit, path: string, content: Uint8Array): Promise<AuditDetails> {
    this.#parts.catalog.findDevice(edit.deviceId);
    const hash = await this.#parts.contents.put([content]);
    return this.#change(edit, (device) => withFile(device, path, hash));
  }

  /** A file, or a folder with all that is in it. */
  removeFiles(edit: PilatusEdit, path: string): Promise<AuditDetails> {
    return this.#change(edit, (device) => withoutFiles(device, path));
  }

  #change(
    { deviceId, recipeId, author }: PilatusEdit,
    change: (device: RecipeDevice) => RecipeDevice,
    newValues = new Map<string, JsonText>(),
  ): Promise<AuditDetails> {
    const { catalog, active } = this.#parts;
    const { rows } = catalog;
    return active.change(async () => {
      const { recipe, device } = catalog.findDevice(deviceId);
      const isActive = rows.activeId === recipe.id;
      if (recipeId !== undefined && recipeId !== recipe.id) {
        throw new StationError(
          'not_found',
          phrase('recipe.lacks-device', '"{recipe}" has no device with the id {id}.', {
            recipe: recipeId,
            id: deviceId,
          }),
        );
      }
      if (recipe.draft && !isActive) {
        throw new StationError(
          'draft_open',
          phrase('recipe.has-draft', '"{title}" has a draft. Commit or discard that first.', {
            title: recipe.title,
          }),
        );
      }
      const variables = await checkedVariables(catalog, newValues);
      const edited = await catalog.checked(change(device), device, variables);
      await expectNoObjection(this.#parts, [...newValues.keys()], variables);
      const before = liveDevices(recipe);
      const after = before.map((other) => (other === device ? edited : other));
      const devices = await followed(this.#parts.followers, before, after, variables);
      const running = runningWith(catalog, active, variables);
      const takesEffect = isActive && !recipe.heldBack;
      await active.applyAndSave(takesEffect ? { ...running, devices } : running, () => {
        for (const [name, text] of newValues) rows.setVariable(name, text);
        rows.saveDraft(recipe.id, sameDevices(devices, recipe.devices) ? null : devices);
        if (!isActive) rows.commit(recipe.id, { author, note: '' });
      });
      const { target, changes = [] } = catalog.describeChange(recipe, liveDevices(recipe), devices);
      const set = [...newValues].map(([field, text]) => ({ field, new: JSON.parse(text) }));
      return { target, changes: [...changes, ...set] };
    });
  }
}

export const PilatusRecipes = token<PilatusView>('PilatusRecipes');

export function addPilatusView(station: StationBuilder): void {
  station.service(PilatusRecipes, { needs, create: (parts) => new PilatusView(parts) });
}
