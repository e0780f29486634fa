import { createReadStream } from 'node:fs';
import { stat } from 'node:fs/promises';
import { dirname } from 'node:path';
import { expectRoom } from '../core/files/disk.ts';
import { token } from '../core/services/token.ts';
import type { RecipeCatalog } from './catalog.ts';
import { newIds, withIds } from './copies.ts';
import type { FileContents } from './file-contents.ts';
import { type JsonText, type RecipeDevice, sameDevices } from './model.ts';

/** Another program's recipes. A device's `files` give the place of each on the disk. */
export interface EarlierRecipes {
  note: string;
  activeId: string;
  variables: Map<string, JsonText>;
  recipes: {
    id: string;
    created: string;
    tags: string[];
    devices: RecipeDevice[];
    draft?: RecipeDevice[];
  }[];
}

/** Contribute one to give a new store the recipes that were there before, in place of the defaults. */
export interface EarlierStation {
  /** Null if there are none. If it throws, the station does not start and its store stays new. */
  read(): Promise<EarlierRecipes | null>;
}

export const EarlierStation = token<EarlierStation>('EarlierStation');

export async function adopt(
  source: EarlierStation,
  catalog: RecipeCatalog,
  contents: FileContents,
): Promise<void> {
  const found = await source.read();
  if (!found) return;
  const { rows } = catalog;
  await using batch = contents.batch();
  const taken = async (devices: RecipeDevice[]): Promise<RecipeDevice[]> => {
    const copies: RecipeDevice[] = [];
    for (const device of devices) {
      const files: [string, string][] = [];
      for (const [path, place] of Object.entries(device.files)) {
        await expectRoom(dirname(contents.folder), (await stat(place)).size);
        files.push([path, await batch.add(createReadStream(place))]);
      }
      copies.push({ ...device, files: Object.fromEntries(files) });
    }
    return copies;
  };
  const saves: (() => void)[] = [];
  for (const [at, { id, created, tags, ...states }] of found.recipes.entries()) {
    const [committed, live] = [
      await taken(states.devices),
      states.draft && (await taken(states.draft)),
    ];
    const devices = await catalog.storable(committed);
    const draft = live && !sameDevices(live, committed) ? await catalog.storable(live) : null;
    saves.push(() => {
      const ids = newIds(
        [...devices, ...(draft ?? [])],
        (device) => rows.ownerOf(device) !== undefined,
      );
      const heading = { id, title: id, number: at + 1, tags, created };
      rows.create(heading, withIds(devices, ids), { author: null, note: found.note });
      rows.saveDraft(id, draft && withIds(draft, ids));
    });
  }
  await batch.keep();
  rows.transaction(() => {
    for (const save of saves) save();
    for (const [name, text] of found.variables) rows.setVariable(name, text);
    rows.setActive(found.activeId);
  });
}
