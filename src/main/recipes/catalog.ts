import { randomUUID } from 'node:crypto';
import type { z } from 'zod';
import { contract } from '../../shared/contract/index.ts';
import type { DeviceEntry, RecipeDetail, RecipeSummary } from '../../shared/contract/recipes.ts';
import { Emitter } from '../../shared/emitter.ts';
import type { Json } from '../../shared/json.ts';
import type { DeviceSpec } from '../core/actors/device.ts';
import { token } from '../core/services/token.ts';
import type { NewRecipe } from './defaults.ts';
import { liveDevices, type Recipe, type RecipeDevice, suggestId } from './model.ts';
import type { RecipeStore } from './store.ts';
import { migrated, type Types, toSpec, toSpecOrFailing, type Variables } from './validation.ts';

const CheckedRecipe = contract['recipes.create'].input;

/** The stored recipes as this station's device types understand them. It starts no device. */
export class RecipeCatalog {
  /** Fires after any change to a recipe, a draft or the choice of the active one. */
  readonly changed = new Emitter();
  readonly rows: RecipeStore;
  readonly #types: Types;

  constructor(rows: RecipeStore, types: Types) {
    this.rows = rows;
    this.#types = types;
  }

  /** Fills a new store, all or nothing, and makes the first recipe the active one. */
  seed(recipes: NewRecipe[]): void {
    this.rows.transaction(() => {
      const ids = recipes.map((recipe) => this.create(CheckedRecipe.parse(recipe), null));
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

  detail(id: string): RecipeDetail {
    const recipe = this.get(id);
    const entry = ({ id, type, name, params }: RecipeDevice): DeviceEntry => {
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
      setAside: [],
    };
  }

  variables(): Variables {
    return new Map([...this.rows.variables()].map(([name, value]) => [name, JSON.parse(value)]));
  }

  /** Returns the new recipe's id. */
  create(recipe: z.output<typeof CheckedRecipe>, author: string | null): string {
    const devices = recipe.devices.map((device) => this.newDevice(device));
    const heading = {
      id: recipe.id ?? suggestId(recipe.title, (id) => this.rows.has(id)),
      title: recipe.title,
      number: recipe.number ?? this.rows.freeNumber(),
      tags: [...new Set(recipe.tags)],
      created: new Date().toISOString(),
    };
    this.rows.create(heading, devices, { author, note: '' });
    this.changed.emit();
    return heading.id;
  }

  /** A valid device with a new id, not yet in any recipe. */
  newDevice({ type, name, params }: { type: string; name: string; params: Json }): RecipeDevice {
    const device = { id: randomUUID(), type, name, params: JSON.stringify(params), files: {} };
    return this.checked(device);
  }

  /** The device with its params migrated. Throws if they are invalid. */
  checked(device: RecipeDevice): RecipeDevice {
    const current = migrated(device, this.#types);
    toSpec(current, this.#types, this.variables());
    return current;
  }

  specs(devices: RecipeDevice[]): DeviceSpec[] {
    const variables = this.variables();
    return devices.map((device) => toSpecOrFailing(device, this.#types, variables));
  }
}

export const Catalog = token<RecipeCatalog>('RecipeCatalog');
