import type { ArchiveFormat } from '../../../shared/contract/exchange.ts';
import { type Phrase, phrase } from '../../../shared/phrase.ts';
import { expectRoom } from '../../core/files/disk.ts';
import { parseDocument } from '../../core/files/document.ts';
import type { Job } from '../../core/jobs.ts';
import { checkArchiveSize } from '../../core/zip/limits.ts';
import { writeZip } from '../../core/zip/writer.ts';
import type { RecipeCatalog } from '../catalog.ts';
import type { FileContents } from '../file-contents.ts';
import { indented, objectText } from '../json-text.ts';
import { type JsonText, liveDevices, nextId, type Recipe } from '../model.ts';
import { bindingsOf } from '../validation.ts';
import { checksumsOf, RECIPES_FORMAT } from './manifest.ts';
import { recipeText } from './pilatus-json.ts';
import { forPilatus, noteOn } from './strict.ts';

/** The recipes as they were at one moment, by their folders in the archive. */
export interface ExportPlan {
  format: ArchiveFormat;
  recipes: Map<string, Omit<Recipe, 'draft'>>;
  variables: Map<string, JsonText>;
  notices: Phrase[];
}

/** Ids that cannot name a folder beside the archive's own files, on every system. */
const NO_FOLDER =
  /^\.|\.$|^(__MACOSX|manifest\.json|variables\.json|(con|prn|aux|nul|com\d|lpt\d)(\..*)?)$/i;

export function planExport(
  catalog: RecipeCatalog,
  { ids, format, drafts }: { ids: string[]; format: ArchiveFormat; drafts: boolean },
): ExportPlan {
  const plan: ExportPlan = { format, recipes: new Map(), variables: new Map(), notices: [] };
  const variables = catalog.rows.variables();
  const folders = new Set<string>();
  for (const id of new Set(ids)) {
    const stored = catalog.rows.get(id);
    const note = (text: Phrase): unknown => plan.notices.push(noteOn(stored.title, text));
    if (stored.draft && !drafts)
      note(
        phrase('export.without-draft', 'This is revision {revision}, without the open draft.', {
          revision: stored.revision,
        }),
      );
    let recipe = { ...stored, devices: drafts ? liveDevices(stored) : stored.devices };

    const wanted = NO_FOLDER.test(id) ? `x${id.replaceAll('.', '_')}`.slice(0, 30) : id;
    const folder = nextId(wanted, (taken) => folders.has(taken.toLowerCase()));
    folders.add(folder.toLowerCase());
    if (format === 'pilatusrecipe') {
      const strict = forPilatus({ ...recipe, id: folder }, (device) => catalog.hasSecrets(device));
      recipe = { ...recipe, ...strict.recipe };
      plan.notices.push(...strict.notices);
    } else if (recipe.devices.some((device) => catalog.hasSecrets(device))) {
      note(
        phrase(
          'export.encrypted',
          "Its passwords are encrypted. A station without this one's keys needs them typed again.",
        ),
      );
    }
    plan.recipes.set(folder, recipe);
    for (const { name } of recipe.devices.flatMap(bindingsOf)) {
      const value = variables.get(name);
      if (value !== undefined) plan.variables.set(name, value);
    }
  }
  return plan;
}

export async function writeExport(
  file: string,
  { format, recipes, variables }: ExportPlan,
  { contents, job, version }: { contents: FileContents; job: Job; version: string },
): Promise<void> {
  let [count, bytes] = [0, 0];
  for (const { files } of [...recipes.values()].flatMap(({ devices }) => devices)) {
    for (const hash of Object.values(files))
      [count, bytes] = [count + 1, bytes + (await contents.sizeOf(hash))];
  }
  checkArchiveSize('The export', count, bytes);
  await expectRoom(file, bytes);
  job.expect(bytes + recipes.size);

  await writeZip(file, async (zip) => {
    const addJson = (path: string, text: JsonText, leastBytes = 0): Promise<string> => {
      const laidOut = indented(text);
      const padded = laidOut + ' '.repeat(Math.max(0, leastBytes - Buffer.byteLength(laidOut)));
      // What could not be imported must not be exported.
      parseDocument(padded, 'json', path);
      return zip.add(path, padded, job);
    };
    if (format === 'slrecipe') {
      const listed = [...recipes].map(([folder, { id, title, number }]) => ({
        folder,
        id,
        title,
        number,
      }));
      const checksums = checksumsOf(recipes, variables);
      const manifest = { ...RECIPES_FORMAT, sightline: version, recipes: listed, checksums };
      await addJson('manifest.json', JSON.stringify(manifest));
    }
    // Pilatus reads each recipe.json over the remains of the one before.
    let longest = 0;
    for (const [folder, recipe] of recipes) {
      const text = recipeText(recipe);
      if (format === 'pilatusrecipe')
        longest = Math.max(longest, Buffer.byteLength(indented(text)));
      await addJson(`${folder}/recipe.json`, text, longest);
      job.advance(1);
      for (const { id, files } of recipe.devices) {
        for (const [path, hash] of Object.entries(files)) {
          const source = { file: contents.pathOf(hash) };
          const adding = { signal: job.signal, onBytes: job.advance };
          contents.expectIntact(hash, await zip.add(`${folder}/${id}/${path}`, source, adding));
        }
      }
    }
    await addJson('variables.json', objectText(variables));
  });
}
