import { randomBytes, scrypt } from 'node:crypto';
import { z } from 'zod';
import { StationError } from '../../shared/errors.ts';
import { phrase } from '../../shared/phrase.ts';
import { decrypt, encrypt, KEY_BYTES } from '../core/cipher.ts';

/** Part of the format: a backup does not name them. */
const SCRYPT = { N: 2 ** 17, r: 8, p: 1, maxmem: 2 ** 28 };
const SALT_BYTES = 16;

function keyFrom(passphrase: string, salt: Uint8Array): Promise<Buffer> {
  return new Promise((resolve, reject) =>
    scrypt(passphrase.normalize(), salt, KEY_BYTES, SCRYPT, (error, key) =>
      error ? reject(error) : resolve(key),
    ),
  );
}

/** As Base64 of `salt || nonce || ciphertext || tag`. */
export async function sealFiles(files: Map<string, Buffer>, passphrase: string): Promise<string> {
  const salt = randomBytes(SALT_BYTES);
  const listed = JSON.stringify(
    [...files].map(([path, content]) => [path, content.toString('base64')]),
  );
  return Buffer.concat([
    salt,
    encrypt(await keyFrom(passphrase, salt), Buffer.from(listed)),
  ]).toString('base64');
}

export async function openFiles(sealed: string, passphrase: string): Promise<Map<string, Buffer>> {
  const bytes = Buffer.from(sealed, 'base64');
  const listed = decrypt(
    await keyFrom(passphrase, bytes.subarray(0, SALT_BYTES)),
    bytes.subarray(SALT_BYTES),
  );
  if (!listed)
    throw new StationError(
      'decryption_failed',
      phrase('backup.wrong-passphrase', 'The passphrase is wrong. Nothing was changed.'),
    );
  const files = z.array(z.tuple([z.string(), z.string()])).parse(JSON.parse(String(listed)));
  return new Map(files.map(([path, content]) => [path, Buffer.from(content, 'base64')]));
}
