import { stat } from 'node:fs/promises';
import { basename, dirname, join, resolve } from 'node:path';
import type { Command } from 'commander';
import { reasonOf } from '../../../../shared/errors.ts';
import { holdsKey } from '../../../core/config/variables.ts';
import { keysFolder, retiredFolder } from '../../../core/key-folders.ts';
import { atKey } from '../../../secrets/forms/at.ts';
import { inlineKey } from '../../../secrets/forms/inline.ts';
import { type KeyPlaces, namesIn, readKeyFile } from '../../../secrets/keys.ts';
import { fingerprint, fingerprintOf, parseKey } from '../../../secrets/x25519.ts';
import { printJson, printTable } from '../../output.ts';
import { placesOf } from './places.ts';

interface KeyInfo {
  source: string;
  kind: 'private' | 'public' | 'inline' | 'at' | null;
  fingerprint: string | null;
  retired: boolean;
  problem: string | null;
}

function identify(bytes: Uint8Array, source: string): Pick<KeyInfo, 'kind' | 'fingerprint'> {
  // A `.k` and a private key in Base64 look alike, so the name decides.
  if (basename(source).endsWith('.k')) {
    return { kind: 'at', fingerprint: fingerprint(atKey.parse(bytes, source)) };
  }
  try {
    return { kind: 'inline', fingerprint: fingerprint(inlineKey.parse(bytes, source)) };
  } catch (error) {
    if (/secret.key$/i.test(source)) throw error;
  }
  const key = parseKey(bytes, source);
  return { kind: key.type === 'private' ? 'private' : 'public', fingerprint: fingerprintOf(key) };
}

async function inspect(source: string, places: KeyPlaces): Promise<KeyInfo> {
  const variable = places.variables()[source];
  const retired = dirname(source) === retiredFolder(places.dataFolder);
  try {
    const key = identify(variable ? Buffer.from(variable) : await readKeyFile(source), source);
    const isPrivateFile = !variable && key.kind !== 'public' && process.platform !== 'win32';
    const exposed = isPrivateFile && ((await stat(source)).mode & 0o077) !== 0;
    const problem = exposed ? 'Other users have access to it. Run chmod 600 on it.' : null;
    return { source, ...key, retired, problem };
  } catch (error) {
    return { source, kind: null, fingerprint: null, retired, problem: reasonOf(error) };
  }
}

async function stationSources({ dataFolder, variables }: KeyPlaces): Promise<string[]> {
  const sources = Object.entries(variables())
    .filter(([name, value]) => value && holdsKey(name) && !/PASSPHRASE/i.test(name))
    .map(([name]) => name);
  const { CREDENTIALS_DIRECTORY } = variables();
  for (const folder of [CREDENTIALS_DIRECTORY, keysFolder(dataFolder), retiredFolder(dataFolder)]) {
    if (!folder) continue;
    const names = (await namesIn(folder)).filter(
      (name) => !/^(retired|backups)$|\.tmp$/.test(name),
    );
    sources.push(...names.map((name) => join(folder, name)));
  }
  return sources;
}

async function keyInfo(
  files: string[],
  { json }: { json?: boolean },
  command: Command,
): Promise<void> {
  const places = placesOf(command);
  const sources =
    files.length > 0 ? files.map((file) => resolve(file)) : await stationSources(places);
  const keys = await Promise.all(sources.map((source) => inspect(source, places)));
  if (files.length > 0 && keys.some(({ kind }) => !kind)) process.exitCode = 1;
  if (json) return printJson(keys);
  if (keys.length === 0) return console.error('There is no key yet. The first secret makes one.');
  printTable(
    ['SOURCE', 'KIND', 'FINGERPRINT', 'NOTE'],
    keys.map((key) => [
      key.source,
      key.kind ?? '',
      key.fingerprint ?? '',
      key.problem ?? (key.retired ? 'retired' : ''),
    ]),
  );
}

export function addKeyInfoCommand(secret: Command): void {
  secret
    .command('key-info')
    .description('show the kind and fingerprint of keys, never the keys themselves')
    .argument('[files...]', "key files (default: the station's keys)")
    .option('--json', 'print JSON')
    .action(keyInfo);
}
