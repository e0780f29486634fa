import { randomUUID } from 'node:crypto';
import type { z } from 'zod';
import { contract } from '../../shared/contract/index.ts';
import type { DeviceEntry, RecipeDetail, RecipeSummary } from '../../shared/contract/recipes.ts';
import { Emitter } from '../../shared/emitter.ts';
import { StationError } from '../../shared/errors.ts';
import type { Json } from '../../shared/json.ts';
import type { DeviceSpec } from '../core/actors/device.ts';
import type { AuditDetails } from '../core/calls/audit.ts';
import type { Secrets } from '../core/secrets/secrets.ts';
import { token } from '../core/services/token.ts';
import type { NewRecipe } from './defaults.ts';
import { changesBetween } from './differences.ts';
import { liveDevices, type Recipe, type RecipeDevice, suggestId } from './model.ts';
import { masked, sealed, unmasked } from './secret-params.ts';
import type { RecipeStore } from './store.ts';
import {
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
  async seed(recipes: NewRecipe[]): Promise<void> {
    const inserts = await Promise.all(
      recipes.map((recipe) => this.#prepare(CheckedRecipe.parse(recipe), null)),
    );
    this.rows.transaction(() => {
      const ids = inserts.map((insert) => insert());
      this.rows.setActive(ids[0] ?? null);
    });
  }

  list(): RecipeSummary[] {
    return this.rows.list();
  }

  get(id: string): Recipe {
    const recipe = this.rows.get(id);
    const upgrade = (device: RecipeDevice): RecipeDevice => migrated(device, this.#types);
    return {
      ...recipe,
      devices: recipe.devices.map(upgrade),
      draft: recipe.draft?.map(upgrade) ?? null,
    };
  }

  active(): Recipe | undefined {
    const { activeId } = this.rows;
    return activeId === undefined ? undefined : this.get(activeId);
  }

  findDevice(deviceId: string): { recipe: Recipe; device: RecipeDevice } {
    const owner = this.rows.ownerOf(deviceId);
    const recipe = owner === undefined ? undefined : this.get(owner);
    const device = recipe && liveDevices(recipe).find(({ id }) => id === deviceId);
    if (recipe && device) return { recipe, device };
    throw new StationError('unknown_device', `No recipe has a device with the id ${deviceId}.`);
  }

  detail(id: string): RecipeDetail {
    const recipe = this.get(id);
    const entry = (device: RecipeDevice): DeviceEntry => {
      const { id, type, name, params } = masked(device, this.#types.get(device.type));
      return { id, type, name, params: JSON.parse(params) };
    };
    const { draft, devices, ...heading } = recipe;
    return {
      ...heading,
      active: this.rows.activeId === id,
      hasDraft: draft !== null,
      deviceCount: liveDevices(recipe).length,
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
    const id = (await this.#prepare(recipe, author))();
    this.changed.emit();
    return id;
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

  /** The device as it may be stored: migrated, and its secrets encrypted. Rejects if it is invalid. */
  async checked(device: RecipeDevice, before?: RecipeDevice): Promise<RecipeDevice> {
    const type = this.#types.get(device.type);
    const current = migrated(before ? unmasked(device, before, type) : device, this.#types);
    await toSpec(current, this.#sources());
    return sealed(current, type, this.#secrets);
  }

  specs(devices: RecipeDevice[]): Promise<DeviceSpec[]> {
    const sources = this.#sources();
    return Promise.all(devices.map((device) => toSpecOrFailing(device, sources)));
  }

  /** For the audit trail. */
  describeChange({ title }: Recipe, before: RecipeDevice[], after: RecipeDevice[]): AuditDetails {
    return { target: title, changes: changesBetween(before, after, this.#types) };
  }

  #sources(): ParamSources {
    return { types: this.#types, variables: this.variables(), secrets: this.#secrets };
  }

  /** Does what may wait, and returns the rest, which fits in a transaction and gives the id. */
  async #prepare(
    recipe: z.output<typeof CheckedRecipe>,
    author: string | null,
  ): Promise<() => string> {
    const devices = await Promise.all(recipe.devices.map((device) => this.newDevice(device)));
    return () => {
      const heading = {
        id: recipe.id ?? suggestId(recipe.title, (id) => this.rows.has(id)),
        title: recipe.title,
        number: recipe.number ?? this.rows.freeNumber(),
        tags: [...new Set(recipe.tags)],
        created: new Date().toISOString(),
      };
      this.rows.create(heading, devices, { author, note: '' });
      return heading.id;
    };
  }
}

export const Catalog = token<RecipeCatalog>('RecipeCatalog');
