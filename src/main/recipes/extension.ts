import { DeviceTypes } from '../core/actors/device.ts';
import { Runtime } from '../core/actors/runtime.ts';
import { authorize } from '../core/calls/dispatcher.ts';
import { defineExtension } from '../core/extension.ts';
import { Log } from '../core/log.ts';
import { Secrets } from '../core/secrets/secrets.ts';
import { all } from '../core/services/token.ts';
import { StoreSchema } from '../core/store/schema.ts';
import { Store } from '../core/store/store.ts';
import { Active, ActiveRecipe } from './active-recipe.ts';
import { Catalog, RecipeCatalog } from './catalog.ts';
import { DefaultRecipes } from './defaults.ts';
import { addDeviceCalls } from './device-calls.ts';
import { Recipes, recipesService } from './recipes.ts';
import { recipeSchema } from './schema.ts';
import { addStatusCalls } from './status.ts';
import { RecipeStore } from './store.ts';

export default defineExtension('recipes', (station) => {
  station.contribute(StoreSchema, { create: () => recipeSchema });
  station.service(Catalog, {
    needs: { store: Store, types: DeviceTypes, secrets: Secrets, defaults: all(DefaultRecipes) },
    async create({ store, types, secrets, defaults }) {
      const catalog = new RecipeCatalog(new RecipeStore(store), types, secrets);
      // Demo recipes in the place of a damaged store would look like a station that is fine.
      if (catalog.rows.isNew) await catalog.seed(store.recovery ? [] : defaults.flat());
      await store.backUpIfDue();
      return catalog;
    },
  });
  station.service(Active, {
    needs: { catalog: Catalog, runtime: Runtime, log: Log },
    create: ({ catalog, runtime, log }) => new ActiveRecipe(catalog, runtime, log),
  });
  station.service(Recipes, recipesService);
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
    async handle({ catalog, input, caller, audit }) {
      audit({ target: input.title });
      const recipe = catalog.get(await catalog.create(input, caller.user));
      audit(catalog.describeChange(recipe, [], recipe.devices));
      return catalog.detail(recipe.id);
    },
  });
  station.implement('recipes.activate', {
    needs,
    async handle({ active, input: { id, draft }, caller, audit }) {
      if (draft === 'commit' || draft === 'discard') authorize({ role: 'engineer' }, caller);
      audit(await active.activate(id, draft, caller.user));
    },
  });
  station.implement('draft.editDevice', {
    needs,
    handle: ({ active, input, audit }) =>
      active.editDevice(input.deviceId, input.changes).then(audit),
  });
  station.implement('draft.addDevice', {
    needs,
    async handle({ active, catalog, input, audit }) {
      const device = await catalog.newDevice(input);
      audit(await active.addDevice(input.id, device));
      return { deviceId: device.id };
    },
  });
  station.implement('draft.removeDevice', {
    needs,
    handle: ({ active, input, audit }) => active.removeDevice(input.deviceId).then(audit),
  });
  station.implement('draft.commit', {
    needs,
    async handle({ active, input: { id, note }, caller, audit }) {
      const { revision, details } = await active.commit(id, { author: caller.user, note });
      audit(details);
      return { revision };
    },
  });
  station.implement('draft.discard', {
    needs,
    handle: ({ active, input, audit }) => active.discard(input.id).then(audit),
  });
  station.implement('draft.resume', {
    needs,
    handle: ({ active, input, audit }) => active.resumeDraft(input.id, input.draftId).then(audit),
  });
  station.implement('draft.drop', {
    needs,
    handle: ({ active, input, audit }) => active.dropDraft(input.id, input.draftId).then(audit),
  });
  station.implement('store.recover', {
    needs: { active: Active, store: Store },
    handle({ active, store, input, audit }) {
      audit({ target: input.choice });
      return active.reloadAfter(() => store.recover(input.choice));
    },
  });
});
