import type { AuditChange } from '../../shared/contract/audit.ts';
import type { Unsubscribe } from '../../shared/emitter.ts';
import { phraseOfError, StationError } from '../../shared/errors.ts';
import { sameJson } from '../../shared/json.ts';
import { ifKeyed, phrase } from '../../shared/phrase.ts';
import { authorize } from '../core/calls/dispatcher.ts';
import type { StationBuilder } from '../core/extension.ts';
import { all } from '../core/services/token.ts';
import { Active } from './active-recipe.ts';
import { Catalog, type RecipeCatalog } from './catalog.ts';
import { HEADINGS } from './comparison/words.ts';
import { copyKnown, newIds, withIds } from './copies.ts';
import { KnownKeeper } from './known-images.ts';
import { expectVersion, liveDevices, nextId, type Recipe, type RecipeDevice } from './model.ts';

/** For a call that only reads the recipes, and can be watched. */
export const reading = {
  needs: { catalog: Catalog },
  watch: ({ catalog }: { catalog: RecipeCatalog }, changed: () => void): Unsubscribe =>
    catalog.changed.on(changed),
};

const needs = { catalog: Catalog, active: Active };

function numberChange(old: number | null, now: number | null): AuditChange {
  return { field: 'number', old, new: now, label: HEADINGS.number };
}

/** Calls on whole recipes. */
export function addLibraryCalls(station: StationBuilder): void {
  station.implement('recipes.list', { ...reading, handle: ({ catalog }) => catalog.list() });
  station.implement('recipes.get', {
    ...reading,
    handle: ({ catalog, input }) => catalog.detail(input.id),
  });
  station.implement('recipes.check', {
    ...reading,
    async handle({ catalog, input }) {
      const { devices } = catalog.state(input.id);
      const problems = await Promise.all(devices.map((device) => catalog.problemOf(device)));
      return devices.flatMap(({ id }, at) =>
        problems[at]
          ? {
              deviceId: id,
              message: problems[at].message,
              messagePhrase: ifKeyed(phraseOfError(problems[at])),
            }
          : [],
      );
    },
  });
  station.implement('recipes.create', {
    needs,
    handle: ({ catalog, active, input, caller, audit }) =>
      active.change(async () => {
        audit({ target: input.title });
        const recipe = catalog.get(await catalog.create(input, caller.user));
        const { changes = [] } = catalog.describeChange(recipe, [], recipe.devices);
        audit({ changes: [...changes, numberChange(null, recipe.number)] });
        return catalog.detail(recipe.id);
      }),
  });
  station.implement('recipes.activate', {
    needs,
    async handle({ active, input: { id, draft, ifVersion }, caller, audit }) {
      if (draft === 'commit' || draft === 'discard') authorize({ role: 'engineer' }, caller);
      audit(await active.activate(id, draft, caller.user, ifVersion));
    },
  });
  station.implement('recipes.activateNumber', {
    needs,
    async handle({ catalog, active, input: { number }, caller, audit }) {
      const id = catalog.rows.holderOf(number)?.id;
      if (id === undefined)
        throw new StationError(
          'not_found',
          phrase('recipes.unknown-number', 'No recipe has the number {number}.', { number }),
        );
      audit(await active.activate(id, 'set-aside', caller.user));
    },
  });
  station.implement('recipes.update', {
    needs,
    handle: ({ catalog, active, input, audit }) =>
      active.change(() => {
        const before = expectVersion(catalog.get(input.id), input.ifVersion);
        const { newId: id = before.id, title = before.title, number = before.number } = input;
        const after = { id, title, number, tags: [...new Set(input.tags ?? before.tags)] };
        catalog.rows.setHeading(before.id, after);
        const changes = (['id', 'title', 'number', 'tags'] as const)
          .filter((field) => !sameJson(before[field], after[field]))
          .map((field) => ({
            field,
            old: before[field],
            new: after[field],
            label: HEADINGS[field],
          }));
        audit({ target: title, changes });
        return catalog.detail(id);
      }),
  });
  station.implement('recipes.duplicate', {
    needs: { ...needs, keepers: all(KnownKeeper) },
    async handle({ catalog, active, keepers, input, caller, audit }) {
      const devicesOf = (recipe: Recipe): RecipeDevice[] =>
        input.draft ? liveDevices(recipe) : recipe.devices;
      // Copying takes long, and switches must not wait for it.
      await using known = await copyKnown(keepers[0], devicesOf(catalog.rows.get(input.id)));
      return await active.change(() => {
        const { rows } = catalog;
        const source = rows.get(input.id);
        const id = input.newId ?? nextId(source.id, (taken) => rows.has(taken));
        const { title = source.title, tags } = { ...source, ...input };
        const heading = {
          id,
          title,
          tags,
          number: rows.numbers.next(),
          created: new Date().toISOString(),
        };
        const devices = devicesOf(source);
        const ids = newIds(devices);
        const note = `Copy of ${source.title}`;
        rows.transaction(() => {
          rows.create(heading, withIds(devices, ids), { author: caller.user, note });
          known.keep(ids);
        });
        audit({ target: title, changes: [numberChange(null, heading.number)], message: note });
        return catalog.detail(id);
      });
    },
  });
  addDeletion(station);
  addHistory(station);
}

function addDeletion(station: StationBuilder): void {
  station.implement('recipes.delete', {
    needs,
    handle: ({ catalog, active, input, caller, audit }) =>
      active.change(() => {
        const { id, title, number } = expectVersion(catalog.get(input.id), input.ifVersion);
        audit({ target: title });
        const deletedId = catalog.rows.delete(id, caller.user);
        audit({ changes: [numberChange(number, null)] });
        return { deletedId };
      }),
  });
  station.implement('recipes.deleted', {
    ...reading,
    handle: ({ catalog }) => catalog.rows.deleted.list(),
  });
  station.implement('recipes.formerNumbers', {
    ...reading,
    handle: ({ catalog }) => catalog.rows.numbers.former(),
  });
  station.implement('recipes.undelete', {
    needs,
    handle: ({ catalog, active, input, caller, audit }) =>
      active.change(() => {
        const recipe = catalog.detail(catalog.rows.undelete(input.deletedId, caller.user));
        audit({ target: recipe.title, changes: [numberChange(null, recipe.number)] });
        return recipe;
      }),
  });
}

function addHistory(station: StationBuilder): void {
  station.implement('recipes.history', {
    ...reading,
    handle: ({ catalog, input }) => catalog.rows.history(input.id),
  });
  station.implement('recipes.compare', {
    ...reading,
    handle: ({ catalog, input: { id, revision, toId = id, toRevision } }) =>
      catalog.compare(catalog.state(id, revision), catalog.state(toId, toRevision)),
  });
  station.implement('recipes.restore', {
    needs,
    handle: ({ catalog, active, input, caller, audit }) =>
      active.change(async () => {
        const { rows } = catalog;
        const { id, revision, note = `Restored revision ${revision}` } = input;
        const recipe = expectVersion(catalog.get(id), input.ifVersion);
        if (recipe.draft) {
          throw new StationError('draft_open', 'Commit or discard the open draft first.');
        }
        const devices = rows.withOwnIds(id, catalog.state(id, revision).devices);
        const running = rows.activeId === id ? await active.runnable(devices) : null;
        await active.applyAndSave(running, () =>
          rows.revise(id, devices, null, { author: caller.user, note }),
        );
        audit({ ...catalog.describeChange(recipe, recipe.devices, devices), message: note });
        return { revision: recipe.revision + 1 };
      }),
  });
}
