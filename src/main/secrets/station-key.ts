import { createPublicKey, generateKeyPairSync, type KeyObject } from 'node:crypto';
import { existsSync } from 'node:fs';
import { mkdir } from 'node:fs/promises';
import { join } from 'node:path';
import { writeDurably } from '../core/files/durable.ts';
import { keysFolder } from '../core/key-folders.ts';
import { namesIn, readKeyFile } from './keys.ts';
import { fingerprintOf, parseKey, pemOf } from './x25519.ts';

/** Whom a `.c5encval` is made for. */
export interface Recipient {
  name: string;
  publicKey: KeyObject;
}

export interface KeyPair extends Recipient {
  privateKey: KeyObject;
}

/** The fingerprint in the name keeps two keys from ever sharing a file, here or on another station. */
export function newStationKey(): KeyPair {
  const pair = generateKeyPairSync('x25519');
  return { name: `station-${fingerprintOf(pair.publicKey)}.c5`, ...pair };
}

export async function stationKeyNames(dataFolder: string): Promise<string[]> {
  const files = await namesIn(keysFolder(dataFolder));
  return files.flatMap((file) => /^(station-[0-9a-f]{12}\.c5)\.key\.pem$/.exec(file)?.[1] ?? []);
}

async function saveKeyPair(folder: string, pair: KeyPair): Promise<void> {
  await mkdir(folder, { recursive: true, mode: 0o700 });
  await writeDurably(join(folder, `${pair.name}.key.pem`), pemOf(pair.privateKey), 0o600);
  await writeDurably(join(folder, `${pair.name}.pub.pem`), pemOf(pair.publicKey));
}

/** The station's own key, which is made if there is none. */
export async function stationKey(dataFolder: string): Promise<Recipient> {
  const folder = keysFolder(dataFolder);
  const [name] = await stationKeyNames(dataFolder);
  if (!name) {
    const pair = newStationKey();
    await saveKeyPair(folder, pair);
    return pair;
  }
  // Derived from the private half, so that nothing is sealed which could not be opened.
  const file = join(folder, `${name}.key.pem`);
  const publicKey = createPublicKey(parseKey(await readKeyFile(file), file, 'private'));
  const publicFile = join(folder, `${name}.pub.pem`);
  if (!existsSync(publicFile)) await writeDurably(publicFile, pemOf(publicKey));
  return { name, publicKey };
}
