import type { ParamChange } from '../../shared/contract/recipes.ts';
import type { Unsubscribe } from '../../shared/emitter.ts';
import type { Json } from '../../shared/json.ts';
import type { AuditDetails } from '../core/calls/audit.ts';
import { type ServiceDefinition, token } from '../core/services/token.ts';
import { Active, type Commit } from './active-recipe.ts';
import { Catalog } from './catalog.ts';
import { Drafts } from './drafts.ts';
import { liveDevices, type RecipeDevice, type Signature } from './model.ts';
import { applyChanges } from './params-text.ts';
import { fillVariables } from './validation.ts';

export interface StoredDevice {
  id: string;
  type: string;
  name: string;
  /** With variables filled in, but not defaults. Secrets stay encrypted. */
  params: Json;
}

export interface DeviceUse {
  recipe: { id: string; title: string; revision: number; hasDraft: boolean };
  device: StoredDevice;
}

/** The stored recipes, for extensions. */
export interface Recipes {
  /** Every device of one recipe or of all, as the draft has it if there is one. */
  devices(recipeId?: string): DeviceUse[];
  /** Throws `unknown_device` if no recipe has it. */
  device(deviceId: string): DeviceUse;
  /**
   * Changes devices in all recipes, or in none. Each recipe that changes gets a new revision, and
   * its drafts get the same change and stay drafts.
   */
  changeAll(change: (device: StoredDevice) => ParamChange[], by: Signature): Promise<AuditDetails>;
  /** Called while the devices still run as they were tuned, before the commit is certain. */
  onCommit(listener: (commit: Commit) => void): Unsubscribe;
}

export const Recipes = token<Recipes>('Recipes');

const needs = { catalog: Catalog, active: Active, drafts: Drafts };

export const recipesService: ServiceDefinition<Recipes, typeof needs> = {
  needs,
  create({ catalog, active, drafts }) {
    const stored = ({ id, type, name, params }: RecipeDevice): StoredDevice => {
      const { filled } = fillVariables(JSON.parse(params), catalog.variables());
      return { id, type, name, params: filled };
    };
    const usesIn = (id: string): DeviceUse[] => {
      const found = catalog.get(id);
      const { title, revision, draft } = found;
      const recipe = { id, title, revision, hasDraft: draft !== null };
      return liveDevices(found).map((device) => ({ recipe, device: stored(device) }));
    };
    return {
      devices: (recipeId) =>
        recipeId === undefined ? catalog.list().flatMap(({ id }) => usesIn(id)) : usesIn(recipeId),
      device(deviceId) {
        const { recipe } = catalog.findDevice(deviceId);
        return usesIn(recipe.id).find(({ device }) => device.id === deviceId) as DeviceUse;
      },
      changeAll: (change, by) =>
        drafts.changeAll((device) => {
          const changes = change(stored(device));
          if (changes.length === 0) return device;
          return { ...device, params: applyChanges(device.params, changes) };
        }, by),
      onCommit: (listener) => active.committing.on(listener),
    };
  },
};
