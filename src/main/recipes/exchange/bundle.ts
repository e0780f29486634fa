import { open } from 'node:fs/promises';
import { basename, extname } from 'node:path';
import { DeviceId, FilePath } from '../../../shared/contract/devices.ts';
import { Name } from '../../../shared/contract/recipes.ts';
import { StationError } from '../../../shared/errors.ts';
import { valueAt } from '../../../shared/json.ts';
import { type Phrase, phrase, phraseOf } from '../../../shared/phrase.ts';
import { checkDocumentSize, parseDocument } from '../../core/files/document.ts';
import { readSavedFile } from '../../core/files/saved-file.ts';
import { decodeText } from '../../core/files/text.ts';
import type { Job } from '../../core/jobs.ts';
import { openZip, type ZipEntry } from '../../core/zip/reader.ts';
import { hashOf } from '../file-contents.ts';
import type { KnownImage } from '../known-images.ts';
import { type JsonText, suggestId } from '../model.ts';
import { firstOf } from './first-of.ts';
import { checksumsOf, type Manifest, readManifest } from './manifest.ts';
import {
  type PilatusRecipe,
  parsePilatusState,
  parseRecipe,
  parseVariables,
} from './pilatus-json.ts';

export interface IncomingRecipe extends PilatusRecipe {
  id: string;
  /** Pilatus's formats have neither. */
  title?: string;
  number?: number | null;
}

export interface IncomingKnown extends KnownImage {
  /** The places of its recipe in the bundle, and of its device in that. */
  recipeAt: number;
  deviceAt: number;
  entry: string;
  hash: string;
}

/** What a file to import holds, checked through. */
export interface Bundle {
  recipes: IncomingRecipe[];
  variables: Map<string, JsonText>;
  /** The entry for each hash. Null for bare JSON, which says nothing of files. */
  sources: Map<string, string> | null;
  /** The oldest first. */
  known: IncomingKnown[];
  notices: Phrase[];
}

export interface Upload {
  name: string;
  path: string;
  size: number;
}

const refusal = (text: Phrase): StationError => new StationError('invalid_input', text);

const lacking = (name: string, path: string): StationError =>
  refusal(
    phrase('import.file-missing', '{name} lacks {path}, which its manifest lists.', { name, path }),
  );

function idFrom(text: string): string {
  return Name.safeParse(text).data ?? suggestId(text, () => false);
}

/** Told apart by content, whatever the ending. */
export async function readBundle(upload: Upload, job: Job): Promise<Bundle> {
  if (upload.size === 0)
    throw refusal(phrase('import.empty', '{name} is empty. Copy it again.', { name: upload.name }));
  await using file = await open(upload.path);
  const { buffer } = await file.read({ buffer: Buffer.alloc(2), position: 0 });
  return String(buffer) === 'PK' ? await readArchive(upload, job) : await readBare(upload);
}

async function readBare({ name, path, size }: Upload): Promise<Bundle> {
  const wrong = refusal(
    phrase(
      'import.unknown-format',
      '{name} is not a .slrecipe, a .pilatusrecipe, a recipes.json or a recipe.json.',
      { name },
    ),
  );
  if (!/\.json$/i.test(name) && size > 2 ** 20) throw wrong;
  checkDocumentSize(size, name);
  const bytes = await readSavedFile(path);
  if (!bytes.subarray(0, 4096).includes('{'.charCodeAt(0))) throw wrong;
  const text = decodeText(bytes, name);
  const value = parseDocument(text, 'json', name);
  const has = (key: string): boolean => valueAt(value, [key]) !== undefined;
  const notices = [
    phrase(
      'import.no-files',
      '{name} holds no device files. A device that is here already keeps its own.',
      { name },
    ),
  ];
  if (has('all') || has('active_id')) {
    const { all, variables } = parsePilatusState(text, name);
    return {
      recipes: [...all].map(([id, recipe]) => ({ id, ...recipe })),
      variables,
      sources: null,
      known: [],
      notices,
    };
  }
  if (!has('devices')) throw wrong;
  const recipes = [{ id: idFrom(basename(name, extname(name))), ...parseRecipe(text, name) }];
  return { recipes, variables: new Map(), sources: null, known: [], notices };
}

/** The folders that wrap the archive's own layout, as when its folder was zipped and not its content. */
function wrapperOf(paths: string[], name: string): string {
  const [shallowest] = paths
    .filter((path) => /(^|\/)(recipe|manifest)\.json$/.test(path))
    .map((path) => path.split('/').slice(0, path.endsWith('manifest.json') ? -1 : -2))
    .sort((a, b) => a.length - b.length);
  if (shallowest) return shallowest.map((folder) => `${folder}/`).join('');
  throw refusal(
    phrase('import.no-recipe', '{name} is a zip archive, but has no recipe.json in it.', { name }),
  );
}

async function readArchive({ name, path: file }: Upload, job: Job): Promise<Bundle> {
  await using zip = await openZip(file, name);
  const wrapper = wrapperOf([...zip.entries.keys()], name);
  const unused = new Map(zip.entries);
  const take = (path: string): ZipEntry | undefined => {
    unused.delete(wrapper + path);
    return zip.entries.get(wrapper + path);
  };
  const manifestText = await take('manifest.json')?.text();
  const manifest = manifestText === undefined ? undefined : readManifest(manifestText, name);
  const variablesText = (await take('variables.json')?.text()) ?? '{}';
  const variables = parseVariables(variablesText, `variables.json in ${name}`);

  const recipes = new Map<string, PilatusRecipe>();
  const inside = [...unused.keys()].filter((path) => path.startsWith(wrapper));
  const places = inside.map((path) => path.slice(wrapper.length).split('/'));
  for (const [folder = '', ...rest] of places) {
    if (rest.join('/') !== 'recipe.json') continue;
    const path = `${folder}/recipe.json`;
    recipes.set(folder, parseRecipe((await take(path)?.text()) ?? '', `${path} in ${name}`));
  }
  if (recipes.size === 0)
    throw refusal(
      phrase('import.no-recipe-folder', '{name} has no folder with a recipe.json in it.', { name }),
    );

  const hashed = (entry: ZipEntry): Promise<string> =>
    hashOf(entry.read(), ({ length }) => {
      job.signal.throwIfAborted();
      job.advance(length);
    });
  const sources = new Map<string, string>();
  for (const { size } of unused.values()) job.expect(size);
  for (const [folder = '', deviceId, ...rest] of places) {
    const id = DeviceId.safeParse(deviceId).data;
    const device = recipes.get(folder)?.devices.find((candidate) => candidate.id === id);
    const [path, whole] = [rest.join('/'), [folder, deviceId, ...rest].join('/')];
    if (!device || !path) continue;
    const fault = FilePath.safeParse(path).error?.issues[0]?.message;
    if (fault)
      throw refusal(
        phrase('import.bad-file-name', "{path} in {name} cannot be a device's file. {cause}.", {
          path: whole,
          name,
          cause: phraseOf(fault),
        }),
      );
    const hash = await hashed(take(whole) as ZipEntry);
    device.files[path] = hash;
    sources.set(hash, wrapper + whole);
  }
  if (manifest) expectChecksums(manifest, checksumsOf(recipes, variables), name);

  const incoming = named(recipes, manifest, name);
  const known: IncomingKnown[] = [];
  for (const { folder, device, path, ...image } of manifest?.known ?? []) {
    const { devices } = recipes.get(folder) ?? {};
    const deviceAt = devices?.findIndex(({ id }) => id === device) ?? -1;
    if (deviceAt < 0) continue;
    const entry = take(path);
    if (!entry) throw lacking(name, path);
    const recipeAt = incoming.findIndex((recipe) => recipe.devices === devices);
    known.push({ ...image, recipeAt, deviceAt, entry: wrapper + path, hash: await hashed(entry) });
  }

  const strays = [...unused.keys()];
  const notices =
    strays.length > 0
      ? [
          phrase('import.left-out', 'Left out, as no part of a recipe: {paths}.', {
            paths: firstOf(strays, 1),
          }),
        ]
      : [];
  return { recipes: incoming, variables, sources, known, notices };
}

function expectChecksums(
  { checksums }: Manifest,
  found: Record<string, string>,
  name: string,
): void {
  for (const [path, checksum] of Object.entries(checksums)) {
    if (valueAt(found, [path]) === checksum) continue;
    if (!Object.hasOwn(found, path)) throw lacking(name, path);
    throw refusal(
      phrase(
        'import.checksum',
        '{path} in {name} does not match its checksum: it was changed after the export. If it was edited on purpose, delete "checksums" from manifest.json.',
        { path, name },
      ),
    );
  }
}

/** In the manifest's order, which unpacking and zipping does not keep. */
function named(
  recipes: Map<string, PilatusRecipe>,
  manifest: Manifest | undefined,
  name: string,
): IncomingRecipe[] {
  const listed = new Map(manifest?.recipes.map(({ folder, ...heading }) => [folder, heading]));
  const found = [...new Set([...listed.keys(), ...recipes.keys()])].flatMap((folder) => {
    const recipe = recipes.get(folder);
    return recipe ? [{ id: idFrom(folder), ...listed.get(folder), ...recipe }] : [];
  });
  const ids = new Set<string>();
  for (const { id } of found) {
    if (ids.has(id))
      throw refusal(
        phrase('import.id-twice', '{name} has two recipes with the id "{id}".', { name, id }),
      );
    ids.add(id);
  }
  return found;
}
