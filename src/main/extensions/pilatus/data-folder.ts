import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { reasonOf, StationError } from '../../sdk.ts';
import {
  decodeText,
  type EarlierRecipes,
  FilePath,
  filesBelow,
  isLitter,
  parsePilatusState,
  readSavedFile,
} from '../../unstable.ts';

type Devices = EarlierRecipes['recipes'][number]['devices'];

export function isPilatusFolder(dataFolder: string): boolean {
  return existsSync(join(dataFolder, 'recipes', 'recipes.json'));
}

function withFilesIn(root: string, devices: Devices): Promise<Devices> {
  return Promise.all(
    devices.map(async (device) => {
      const folder = join(root, device.id);
      const files = (await filesBelow(folder))
        .filter((path) => !isLitter(path))
        .map((path) => {
          const { data, error } = FilePath.safeParse(path);
          if (error) throw new Error(`Rename ${join(folder, path)}. ${error.issues[0]?.message}.`);
          return [data, join(folder, path)];
        });
      return { ...device, files: Object.fromEntries(files) };
    }),
  );
}

/** It only reads. */
export async function readPilatusFolder(dataFolder: string): Promise<EarlierRecipes | null> {
  if (!isPilatusFolder(dataFolder)) return null;
  const root = join(dataFolder, 'recipes');
  const file = join(root, 'recipes.json');
  try {
    const state = parsePilatusState(decodeText(await readSavedFile(file), file), file);
    const { activeId, activeBackup, variables } = state;
    const recipes: EarlierRecipes['recipes'] = [];
    for (const [id, recipe] of state.all) {
      const live = await withFilesIn(root, recipe.devices);
      if (id !== activeId) recipes.push({ ...recipe, id, devices: live });
      else
        recipes.push({
          ...recipe,
          id,
          draft: live,
          devices: await withFilesIn(join(root, 'backup'), activeBackup.devices),
        });
    }
    return { note: 'Adopted from Pilatus', activeId, variables, recipes };
  } catch (error) {
    const spare = existsSync(`${root}_1`)
      ? ` Pilatus may have been running on ${root}_1 instead.`
      : '';
    const text = `The recipes of Pilatus cannot be adopted. ${reasonOf(error)}${spare}`;
    throw new StationError(StationError.from(error).code, text, { cause: error });
  }
}
