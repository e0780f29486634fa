import { hash, randomUUID } from 'node:crypto';
import type { z } from 'zod';
import { contract } from '../../shared/contract/index.ts';
import type { Difference } from '../../shared/contract/library.ts';
import type { DeviceEntry, RecipeDetail, RecipeSummary } from '../../shared/contract/recipes.ts';
import { Emitter } from '../../shared/emitter.ts';
import { StationError } from '../../shared/errors.ts';
import type { Json } from '../../shared/json.ts';
import { phrase } from '../../shared/phrase.ts';
import type { DeviceSpec } from '../core/actors/device.ts';
import type { AuditDetails } from '../core/calls/audit.ts';
import type { Secrets } from '../core/secrets.ts';
import { token } from '../core/services/token.ts';
import { isCalibrated } from './calibrated.ts';
import { auditChangeOf } from './comparison/audit.ts';
import { type Comparable, compareDevices, compareRecipes } from './comparison/differences.ts';
import type { NewRecipe } from './defaults.ts';
import type { FileContents } from './file-contents.ts';
import { liveDevices, type Recipe, type RecipeDevice, suggestId } from './model.ts';
import { labelAt, type ParamPath } from './params-schema.ts';
import { masked, sealed, secretFields, unmasked } from './secret-params.ts';
import type { RecipeStore } from './store.ts';
import {
  isWorse,
  migrated,
  type ParamSources,
  type Types,
  toSpec,
  toSpecOrFailing,
  type Variables,
} from './validation.ts';

const CheckedRecipe = contract['recipes.create'].input;

/** The stored recipes as this station's device types understand them. It starts no device. */
export class RecipeCatalog {
  /** Fires after any change to a recipe, a draft or the choice of the active one. */
  readonly changed = new Emitter();
  readonly rows: RecipeStore;
  readonly #types: Types;
  readonly #secrets: Secrets;

  constructor(rows: RecipeStore, types: Types, secrets: Secrets) {
    this.#secrets = secrets;
    this.rows = rows;
    this.#types = types;
  }

  /** Fills a new store, all or nothing, and makes the first recipe the active one. */
  async seed(recipes: NewRecipe[], contents: FileContents): Promise<void> {
    const inserts = await Promise.all(
      recipes.map(async ({ devices = [], ...recipe }) => {
        const plain = devices.map(({ files: _, ...device }) => device);
        const files = await Promise.all(
          devices.map((device) => contents.putAll(device.files ?? {})),
        );
        return this.#prepare(CheckedRecipe.parse({ ...recipe, devices: plain }), null, files);
      }),
    );
    this.rows.transaction(() => {
      const ids = inserts.map((insert) => insert());
      this.rows.setActive(ids[0] ?? null);
    });
  }

  list(): RecipeSummary[] {
    return this.rows
      .list()
      .map(({ types, ...recipe }) => ({ ...recipe, missingTypes: this.#missing(types) }));
  }

  get(id: string): Recipe {
    const { devices, draft, ...heading } = this.rows.get(id);
    return { ...heading, devices: this.upgraded(devices), draft: draft && this.upgraded(draft) };
  }

  /** A revision, or with none the recipe as it is now. */
  state(id: string, revision?: number): Comparable {
    const recipe = this.get(id);
    if (revision === undefined) return { ...recipe, devices: liveDevices(recipe) };
    const then = this.rows.revision(id, revision);
    return { ...then, number: recipe.number, devices: this.upgraded(then.devices) };
  }

  upgraded(devices: RecipeDevice[]): RecipeDevice[] {
    return devices.map((device) => migrated(device, this.#types));
  }

  knows(type: string): boolean {
    return this.#types.has(type);
  }

  active(): Recipe | undefined {
    const { activeId } = this.rows;
    return activeId === undefined ? undefined : this.get(activeId);
  }

  /** The recipe that has this device in its draft or its last revision. */
  recipeOf(deviceId: string): Recipe {
    const owner = this.rows.ownerOf(deviceId);
    if (owner !== undefined) return this.get(owner);
    throw new StationError(
      'unknown_device',
      phrase('recipe.unknown-device', 'No recipe has a device with the id {id}.', { id: deviceId }),
    );
  }

  findDevice(deviceId: string): { recipe: Recipe; device: RecipeDevice } {
    const recipe = this.recipeOf(deviceId);
    const device = liveDevices(recipe).find(({ id }) => id === deviceId);
    if (device) return { recipe, device };
    throw new StationError(
      'unknown_device',
      phrase('recipe.device-removed', 'The draft of "{title}" has removed that device.', {
        title: recipe.title,
      }),
    );
  }

  masked(device: RecipeDevice): RecipeDevice {
    const type = this.#types.get(device.type);
    const { restoreParams } = device;
    const earlier =
      restoreParams && masked(migrated({ ...device, params: restoreParams }, this.#types), type);
    return { ...masked(device, type), ...(earlier && { restoreParams: earlier.params }) };
  }

  hasSecrets(device: RecipeDevice): boolean {
    return secretFields(device, this.#types.get(device.type)).length > 0;
  }

  titleOf({ type, params }: RecipeDevice, path: ParamPath): string {
    return labelAt(this.#types.get(type), path, JSON.parse(params)).title;
  }

  detail(id: string): RecipeDetail {
    const recipe = this.get(id);
    const entry = (device: RecipeDevice, _: number, among: RecipeDevice[]): DeviceEntry => {
      const { id, type, name, params } = this.masked(device);
      const filesMark = hash('sha1', JSON.stringify(Object.entries(device.files).sort())).slice(
        0,
        12,
      );
      const calibrated = isCalibrated(device, among, this.#types) && { calibrated: true as const };
      return { id, type, name, params: JSON.parse(params), filesMark, ...calibrated };
    };
    const { draft, devices, ...heading } = recipe;
    return {
      ...heading,
      active: this.rows.activeId === id,
      hasDraft: draft !== null,
      deviceCount: liveDevices(recipe).length,
      missingTypes: this.#missing(devices.map(({ type }) => type)),
      devices: liveDevices(recipe).map(entry),
      committedDevices: devices.map(entry),
      setAside: this.rows.setAside.list(id),
    };
  }

  variables(): Variables {
    return new Map([...this.rows.variables()].map(([name, value]) => [name, JSON.parse(value)]));
  }

  /** Returns the new recipe's id. */
  async create(recipe: z.output<typeof CheckedRecipe>, author: string | null): Promise<string> {
    return (await this.#prepare(recipe, author))();
  }

  /** A valid device with a new id, not yet in any recipe. */
  newDevice({
    type,
    name,
    params,
  }: {
    type: string;
    name: string;
    params: Json;
  }): Promise<RecipeDevice> {
    return this.checked({
      id: randomUUID(),
      type,
      name,
      params: JSON.stringify(params),
      files: {},
    });
  }

  /**
   * The device as it may be stored. Rejects if it is invalid, unless it is no worse than `before`:
   * a repair may take several edits.
   */
  async checked(
    device: RecipeDevice,
    before?: RecipeDevice,
    variables?: Variables,
  ): Promise<RecipeDevice> {
    const type = this.#types.get(device.type);
    const current = migrated(before ? unmasked(device, before, type) : device, this.#types);
    const problem = await this.problemOf(current, variables);
    if (problem && isWorse(problem, before && (await this.problemOf(before)))) throw problem;
    return sealed(current, type, this.#secrets);
  }

  /** Devices from elsewhere, valid or not: migrated, and their secrets encrypted. */
  storable(devices: RecipeDevice[]): Promise<RecipeDevice[]> {
    const seal = (device: RecipeDevice): Promise<RecipeDevice> =>
      sealed(migrated(device, this.#types), this.#types.get(device.type), this.#secrets);
    return Promise.all(
      devices.map(async (device) => {
        const earlier =
          device.restoreParams && (await seal({ ...device, params: device.restoreParams }));
        return { ...(await seal(device)), ...(earlier && { restoreParams: earlier.params }) };
      }),
    );
  }

  /** Why the device could not be started, if it could not. */
  problemOf(device: RecipeDevice, variables?: Variables): Promise<StationError | undefined> {
    return toSpec(device, this.#sources(variables)).then(() => undefined, StationError.from);
  }

  spec(device: RecipeDevice, variables?: Variables): Promise<DeviceSpec> {
    return toSpec(device, this.#sources(variables));
  }

  specs(devices: RecipeDevice[], variables?: Variables): Promise<DeviceSpec[]> {
    const sources = this.#sources(variables);
    return Promise.all(devices.map((device) => toSpecOrFailing(device, sources)));
  }

  compare(before: Comparable, after: Comparable): Difference[] {
    return compareRecipes(before, after, this.#types);
  }

  /** For the audit trail. */
  describeChange({ title }: Recipe, before: RecipeDevice[], after: RecipeDevice[]): AuditDetails {
    return {
      target: title,
      changes: compareDevices(before, after, this.#types).map(auditChangeOf),
    };
  }

  #missing(types: string[]): string[] {
    return [...new Set(types)].filter((type) => !this.knows(type));
  }

  #sources(variables = this.variables()): ParamSources {
    return { types: this.#types, variables, secrets: this.#secrets };
  }

  /** Does what may wait, and returns the rest, which fits in a transaction and gives the id. */
  async #prepare(
    recipe: z.output<typeof CheckedRecipe>,
    author: string | null,
    files: RecipeDevice['files'][] = [],
  ): Promise<() => string> {
    const made = await Promise.all(recipe.devices.map((device) => this.newDevice(device)));
    const devices = made.map((device, at) => ({ ...device, files: files[at] ?? {} }));
    return () => {
      const heading = {
        id: recipe.id ?? suggestId(recipe.title, (id) => this.rows.has(id)),
        title: recipe.title,
        number: recipe.number ?? this.rows.numbers.next(),
        tags: [...new Set(recipe.tags)],
        created: new Date().toISOString(),
      };
      this.rows.create(heading, devices, { author, note: '' });
      return heading.id;
    };
  }
}

export const Catalog = token<RecipeCatalog>('RecipeCatalog');
