import { existsSync } from 'node:fs';
import { stat } from 'node:fs/promises';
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
import type { KnownKeeper } from '../known-images.ts';
import { type JsonText, liveDevices, nextId, type Recipe } from '../model.ts';
import { bindingsOf } from '../validation.ts';
import { checksumsOf, type Manifest, RECIPES_FORMAT } from './manifest.ts';
import { recipeText } from './pilatus-json.ts';
import { forPilatus, noteOn } from './strict.ts';

/** The recipes as they were at one moment, by their folders in the archive. */
export interface ExportPlan {
  format: ArchiveFormat;
  recipes: Map<string, Omit<Recipe, 'draft'>>;
  variables: Map<string, JsonText>;
  /** Each with the file that it is in here. */
  known: (Manifest['known'][number] & { file: string })[];
  notices: Phrase[];
}

/** Ids that cannot name a folder beside the archive's own files, on every system. */
const NO_FOLDER =
  /^\.|\.$|^(__MACOSX|manifest\.json|variables\.json|(con|prn|aux|nul|com\d|lpt\d)(\..*)?)$/i;

/** A recipe's known images as far as they can be exported, and a word on the rest. */
function knownOf(
  keeper: KnownKeeper | undefined,
  folder: string,
  { devices }: Pick<Recipe, 'devices'>,
  format: ArchiveFormat,
): { known: ExportPlan['known']; notice: Phrase | null } {
  const all = devices.flatMap(({ id: device }) =>
    (keeper?.filesOf(device) ?? []).toReversed().map(({ key, label, name, part, file }) => ({
      folder,
      device,
      path: `${folder}/known/${key}.png`,
      label,
      name,
      part,
      file,
    })),
  );
  if (format === 'pilatusrecipe' && all.length > 0) {
    const notice = phrase('export.without-known', 'Its known images are left out.');
    return { known: [], notice };
  }
  const known = all.filter(({ file }) => existsSync(file));
  const notice = phrase(
    'export.known-missing',
    'Known images whose files are gone from the disk are left out: {count}.',
    { count: all.length - known.length },
  );
  return { known, notice: known.length < all.length ? notice : null };
}

export function planExport(
  catalog: RecipeCatalog,
  { ids, format, drafts }: { ids: string[]; format: ArchiveFormat; drafts: boolean },
  keeper: KnownKeeper | undefined,
): ExportPlan {
  const plan: ExportPlan = {
    format,
    recipes: new Map(),
    variables: new Map(),
    known: [],
    notices: [],
  };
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
    const { known, notice } = knownOf(keeper, folder, recipe, format);
    plan.known.push(...known);
    if (notice) note(notice);
    for (const { name } of recipe.devices.flatMap(bindingsOf)) {
      const value = variables.get(name);
      if (value !== undefined) plan.variables.set(name, value);
    }
  }
  return plan;
}

export async function writeExport(
  file: string,
  { format, recipes, variables, known }: ExportPlan,
  { contents, job, version }: { contents: FileContents; job: Job; version: string },
): Promise<void> {
  let [count, bytes] = [0, 0];
  for (const { files } of [...recipes.values()].flatMap(({ devices }) => devices)) {
    for (const hash of Object.values(files))
      [count, bytes] = [count + 1, bytes + (await contents.sizeOf(hash))];
  }
  for (const { file } of known) [count, bytes] = [count + 1, bytes + (await stat(file)).size];
  checkArchiveSize('The export', count, bytes);
  await expectRoom(file, bytes);
  job.expect(bytes + recipes.size);

  const adding = { signal: job.signal, onBytes: job.advance };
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
      const manifest = {
        ...RECIPES_FORMAT,
        sightline: version,
        recipes: listed,
        known: known.map(({ file: _, ...image }) => image),
        checksums,
      };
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
          contents.expectIntact(hash, await zip.add(`${folder}/${id}/${path}`, source, adding));
        }
      }
    }
    for (const { path, file } of known) await zip.add(path, { file }, adding);
    await addJson('variables.json', objectText(variables));
  });
}
