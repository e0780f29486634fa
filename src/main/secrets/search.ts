import { stat } from 'node:fs/promises';
import { basename, join } from 'node:path';
import { isObject, type Json } from '../../shared/json.ts';
import { formatOf } from '../core/files/document.ts';
import type { Secrets } from '../core/secrets.ts';
import { valuesOf } from './edit/config-file.ts';
import { formatKeyPath, type KeyPath } from './edit/key-path.ts';
import type { SavedText, Splice } from './edit/saved-text.ts';
import { lineAt, sealedBlocks } from './forms/inline.ts';
import { namesIn } from './keys.ts';

/** Ends a loop of links. */
const MAX_FOLDER_DEPTH = 8;

/** A secret in a file: at a key path of a JSON, YAML or TOML file, or in a span of other text. */
export type Found = { where: string; value: Json } & ({ path: KeyPath } | { span: Splice });

function* inValues(value: Json, path: KeyPath, secrets: Secrets): Generator<Found> {
  if (secrets.isSecret(value)) yield { where: formatKeyPath(path), value, path };
  else if (Array.isArray(value)) {
    for (const [index, item] of value.entries()) yield* inValues(item, [...path, index], secrets);
  } else if (isObject(value)) {
    for (const [key, item] of Object.entries(value)) yield* inValues(item, [...path, key], secrets);
  }
}

/** The forms that are a whole value, as in `NAME=value`, and what is still to be encrypted. */
const WHOLE_VALUE = /(?<=^[^#\n=]*=[ \t]*["']?)(?:@|enc:|keyring:)[^\s"']+|\bENCRYPT\(/gm;

function inText(text: string, secrets: Secrets): Found[] {
  const whole = [...text.matchAll(WHOLE_VALUE)]
    .map(({ 0: found, index }) => ({ start: index, end: index + found.length, text: found }))
    .filter((span) => secrets.isSecret(span.text));
  return [...sealedBlocks(text), ...whole]
    .sort((a, b) => a.start - b.start)
    .map((span) => ({ where: `line ${lineAt(text, span.start)}`, value: span.text, span }));
}

export function secretsIn(file: SavedText, secrets: Secrets): Found[] {
  if (!formatOf(file.name)) return inText(file.text, secrets);
  return [...inValues(valuesOf(file), [], secrets)];
}

const isSettingsFile = (name: string): boolean =>
  formatOf(name) !== undefined || (/^\.env(\.|$)|\.env$/.test(name) && !name.endsWith('.tmp'));

/** A file as it is, or the settings files in a folder and in those below it. */
export async function filesAt(path: string, depth = 0): Promise<string[]> {
  const facts = await stat(path).catch(() => undefined);
  if (!facts?.isDirectory()) {
    const wanted = depth === 0 || (facts?.isFile() && isSettingsFile(basename(path)));
    return wanted ? [path] : [];
  }
  const names = depth > MAX_FOLDER_DEPTH ? [] : await namesIn(path);
  const visible = names.filter((name) => !/^(\.(?!env)|node_modules$)/.test(name));
  return (await Promise.all(visible.map((name) => filesAt(join(path, name), depth + 1)))).flat();
}

/** The files of a data folder that settings come from. */
export async function stationFiles(dataFolder: string): Promise<string[]> {
  const direct = (await namesIn(dataFolder)).filter(
    (name) => name === '.env' || (formatOf(name) === 'json' && name !== 'settings.json'),
  );
  const config = await filesAt(join(dataFolder, 'config'), 1);
  return [...direct.map((name) => join(dataFolder, name)), ...config];
}
