import { basename } from 'node:path';
import { StationError } from '../../../shared/errors.ts';
import { isObject, type Json, type JsonObject } from '../../../shared/json.ts';
import { phrase } from '../../../shared/phrase.ts';
import { fromBase64 } from '../../core/cipher.ts';
import { keysFolder } from '../../core/key-folders.ts';
import type { SecretForm } from '../form.ts';
import { findKeys, type KeyPlaces, type KeySource, openWithAny, spelledForShell } from '../keys.ts';
import type { Recipient } from '../station-key.ts';
import { decryptWith, encryptFor, parseKey } from '../x25519.ts';

export const C5_MARKER = '.c5encval';

export function sealC5({ name, publicKey }: Recipient, plaintext: Uint8Array): JsonObject {
  return {
    [C5_MARKER]: ['ecies_x25519', name, encryptFor(publicKey, plaintext).toString('base64')],
  };
}

/** `x.c5.pub.pem` holds the key `x.c5`. */
export function keyNameOf(publicKeyFile: string): string {
  return basename(publicKeyFile)
    .replace(/(?<=.)\.[^.]*$/, '')
    .replace(/\.pub$/, '');
}

export function c5Parts(value: Json): { algorithm: string; keyName: string; payload: string } {
  const parts = isObject(value) ? value[C5_MARKER] : undefined;
  if (Array.isArray(parts) && parts.length === 3) {
    const [algorithm, keyName, payload] = parts;
    if (typeof algorithm === 'string' && typeof keyName === 'string' && typeof payload === 'string')
      return { algorithm, keyName, payload };
  }
  throw new Error(`${C5_MARKER} must list three texts: the algorithm, the key's name and Base64.`);
}

export function c5Keys(places: KeyPlaces, keyName: string): Promise<KeySource[]> {
  const isFile = (file: string): boolean =>
    [file, file.replace(/\.[^.]*$/, ''), file.replace(/\.key\.pem$/, '')].includes(keyName);
  const variables = [`SIGHTLINE_SECRETKEY_${keyName}`, `C5_SECRETKEY_${keyName}`];
  return findKeys(places, { isFile, variables });
}

/** `{ ".c5encval": [algorithm, key name, Base64] }`, as c5store has it. */
export function c5Form(places: KeyPlaces): SecretForm {
  return {
    name: 'c5',
    recognizes: (value) => isObject(value) && Object.hasOwn(value, C5_MARKER),
    async open(value) {
      const { algorithm, keyName, payload } = c5Parts(value);
      if (algorithm === 'base64') return fromBase64(payload);
      if (algorithm !== 'ecies_x25519') {
        throw new Error('Its algorithm is unknown. Use ecies_x25519 or base64.');
      }
      const sealed = fromBase64(payload);
      const sources = await c5Keys(places, keyName);
      if (sources.length === 0) {
        throw new StationError(
          'decryption_failed',
          phrase(
            'secret.unknown-key',
            'There is no key named "{name}". Put {name}.key.pem in {folder}, set {variable}, or enter the secret again on this station.',
            {
              name: keyName,
              folder: keysFolder(places.dataFolder),
              variable: `SIGHTLINE_SECRETKEY_${spelledForShell(keyName)}`,
            },
          ),
        );
      }
      return openWithAny(sources, (key, name) =>
        decryptWith(parseKey(key, name, 'private'), sealed),
      );
    },
  };
}

/** c5cli can mark its secrets with another key than `.c5encval`. */
export function renameMarker(value: Json, from: string, to: string): Json {
  return isObject(value) && Object.hasOwn(value, from) ? { [to]: value[from] ?? null } : value;
}
