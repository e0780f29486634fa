import type { ParamChange } from '../../shared/contract/recipes.ts';
import type { Unsubscribe } from '../../shared/emitter.ts';
import type { Json } from '../../shared/json.ts';
import { DeviceTypes } from '../core/actors/device.ts';
import type { AuditDetails } from '../core/calls/audit.ts';
import { type ServiceDefinition, token } from '../core/services/token.ts';
import { Active, type Commit } from './active-recipe.ts';
import { isCalibrated } from './calibrated.ts';
import { Catalog } from './catalog.ts';
import { Drafts } from './drafts.ts';
import { Contents } from './file-contents.ts';
import {
  liveDevices,
  type Recipe,
  type RecipeDevice,
  runningDevices,
  type Signature,
} from './model.ts';
import { applyChanges } from './params-text.ts';
import { type DeviceSheet, sheetOf } from './sheet.ts';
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

/** `running` is the draft, or the last revision while changes are held back. */
type State = 'draft' | 'committed' | 'running';

function devicesIn(recipe: Recipe, state: State): RecipeDevice[] {
  if (state === 'committed') return recipe.devices;
  return state === 'draft' ? liveDevices(recipe) : runningDevices(recipe);
}

/** The stored recipes, for extensions. */
export interface Recipes {
  /** Every device of one recipe or of all. Unless another state is asked for, a draft counts. */
  devices(recipeId?: string, state?: State): DeviceUse[];
  /** The files that a device has in that state of its recipe, by path. */
  files(
    deviceId: string,
    state: State,
  ): { path: string; sha256: string; read(): Promise<Uint8Array> }[];
  /** The recipe of a device that runs. During a change that is not yet the stored active one. */
  runningWith(deviceId: string): DeviceUse['recipe'];
  /** A device as it would be started, or null if that state of its recipe lacks it. Rejects if it is invalid. */
  resolved(
    deviceId: string,
    state: 'draft' | 'committed',
  ): Promise<{
    type: string;
    params: unknown;
    read(path: string): Promise<Uint8Array | undefined>;
  } | null>;
  /** Throws `unknown_device` if no recipe has it. */
  device(deviceId: string): DeviceUse;
  /**
   * Changes devices in all recipes, or in none. Each recipe that changes gets a new revision, and
   * its drafts get the same change and stay drafts.
   */
  changeAll(change: (device: StoredDevice) => ParamChange[], by: Signature): Promise<AuditDetails>;
  /** The settings of a recipe's devices as they were last committed, for a person to read. */
  sheet(recipeId: string): DeviceSheet[];
  activeId(): string | undefined;
  onChange(listener: () => void): Unsubscribe;
  /** Called while the devices still run as they were tuned, before the commit is certain. */
  onCommit(listener: (commit: Commit) => void): Unsubscribe;
}

export const Recipes = token<Recipes>('Recipes');

const needs = {
  catalog: Catalog,
  active: Active,
  drafts: Drafts,
  contents: Contents,
  types: DeviceTypes,
};

export const recipesService: ServiceDefinition<Recipes, typeof needs> = {
  needs,
  create({ catalog, active, drafts, contents, types }) {
    const stored = ({ id, type, name, params }: RecipeDevice): StoredDevice => {
      const { filled } = fillVariables(JSON.parse(params), catalog.variables());
      return { id, type, name, params: filled };
    };
    const usesIn = (id: string, state: State = 'draft'): DeviceUse[] => {
      const found = catalog.get(id);
      const { title, revision, draft } = found;
      const recipe = { id, title, revision, hasDraft: draft !== null };
      return devicesIn(found, state).map((device) => ({
        recipe,
        device: stored(device),
      }));
    };
    return {
      devices: (recipeId, state) =>
        (recipeId === undefined ? catalog.list() : [{ id: recipeId }]).flatMap(({ id }) =>
          usesIn(id, state),
        ),
      files(deviceId, state) {
        const device = devicesIn(catalog.recipeOf(deviceId), state).find(
          ({ id }) => id === deviceId,
        );
        return Object.entries(device?.files ?? {})
          .sort(([a], [b]) => (a < b ? -1 : 1))
          .map(([path, sha256]) => ({ path, sha256, read: () => contents.get(sha256) }));
      },
      runningWith(deviceId) {
        const { rows } = catalog;
        const id = rows.ownerOf(deviceId) ?? rows.activeId ?? '';
        const { title = '', revision = 0, hasDraft, heldBack } = rows.headOf(id) ?? {};
        // The draft of a recipe that is being switched to is about to be set aside or held back.
        const runsDraft = Boolean(hasDraft) && !heldBack && id === rows.activeId;
        return { id, title, revision, hasDraft: runsDraft };
      },
      async resolved(deviceId, state) {
        const recipe = catalog.recipeOf(deviceId);
        const device = devicesIn(recipe, state).find(({ id }) => id === deviceId);
        if (!device) return null;
        const { params } = await catalog.spec(device);
        const read = async (path: string): Promise<Uint8Array | undefined> =>
          Object.hasOwn(device.files, path)
            ? contents.get(device.files[path] as string)
            : undefined;
        return { type: device.type, params, read };
      },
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
      sheet(recipeId) {
        const { devices } = catalog.get(recipeId);
        return devices.map((device) => {
          const calibrated = isCalibrated(device, devices, types);
          return sheetOf(device, types.get(device.type), catalog.variables(), calibrated);
        });
      },
      activeId: () => catalog.rows.activeId,
      onChange: (listener) => catalog.changed.on(listener),
      onCommit: (listener) => active.committing.on(listener),
    };
  },
};
