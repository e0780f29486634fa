import { DeviceTypes } from '../core/actors/device.ts';
import { Runtime } from '../core/actors/runtime.ts';
import { defineExtension } from '../core/extension.ts';
import { Log } from '../core/log.ts';
import { all } from '../core/services/token.ts';
import { StoreSchema } from '../core/store/schema.ts';
import { Store } from '../core/store/store.ts';
import { Active, ActiveRecipe } from './active-recipe.ts';
import { Catalog, RecipeCatalog } from './catalog.ts';
import { DefaultRecipes } from './defaults.ts';
import { addDeviceCalls } from './device-calls.ts';
import { recipeSchema } from './schema.ts';
import { addStatusCalls } from './status.ts';
import { RecipeStore } from './store.ts';

export default defineExtension('recipes', (station) => {
  station.contribute(StoreSchema, { create: () => recipeSchema });
  station.service(Catalog, {
    needs: { store: Store, types: DeviceTypes, defaults: all(DefaultRecipes) },
    async create({ store, types, defaults }) {
      const catalog = new RecipeCatalog(new RecipeStore(store), types);
      // Demo recipes in the place of a damaged store would look like a station that is fine.
      if (catalog.rows.isNew) catalog.seed(store.recovery ? [] : defaults.flat());
      await store.backUpIfDue();
      return catalog;
    },
  });
  station.service(Active, {
    needs: { catalog: Catalog, runtime: Runtime, log: Log },
    create: ({ catalog, runtime, log }) => new ActiveRecipe(catalog, runtime, log),
  });
  addStatusCalls(station);
  addDeviceCalls(station);

  const reading = {
    needs: { catalog: Catalog },
    watch: ({ catalog }: { catalog: RecipeCatalog }, changed: () => void) =>
      catalog.changed.on(changed),
  };
  station.implement('recipes.list', { ...reading, handle: ({ catalog }) => catalog.list() });
  station.implement('recipes.get', {
    ...reading,
    handle: ({ catalog, input }) => catalog.detail(input.id),
  });
  station.implement('variables.list', {
    ...reading,
    handle: ({ catalog }) => Object.fromEntries(catalog.variables()),
  });

  const needs = { catalog: Catalog, active: Active };
  station.implement('recipes.create', {
    needs,
    handle: ({ catalog, input, caller }) => catalog.detail(catalog.create(input, caller.user)),
  });
  station.implement('recipes.activate', {
    needs,
    handle: ({ active, input, caller }) => active.activate(input.id, input.draft, caller.user),
  });
  station.implement('draft.editDevice', {
    needs,
    handle: ({ active, input }) => active.editDevice(input.deviceId, input.changes),
  });
  station.implement('draft.addDevice', {
    needs,
    async handle({ active, catalog, input }) {
      const device = catalog.newDevice(input);
      await active.addDevice(input.id, device);
      return { deviceId: device.id };
    },
  });
  station.implement('draft.removeDevice', {
    needs,
    handle: ({ active, input }) => active.removeDevice(input.deviceId),
  });
  station.implement('draft.commit', {
    needs,
    handle: async ({ active, input: { id, note }, caller }) => ({
      revision: await active.commit(id, { author: caller.user, note }),
    }),
  });
  station.implement('draft.discard', {
    needs,
    handle: ({ active, input }) => active.discard(input.id),
  });
  station.implement('store.recover', {
    needs: { active: Active, store: Store },
    handle: ({ active, store, input }) => active.reloadAfter(() => store.recover(input.choice)),
  });
});
