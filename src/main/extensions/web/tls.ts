import { readFile } from 'node:fs/promises';
import { resolve } from 'node:path';
import { createSecureContext, type SecureContextOptions } from 'node:tls';
import { reasonOf, StationError } from '../../sdk.ts';
import type { WebSettings } from './settings.ts';

/** Throws, naming the setting, unless the files make a certificate with its key. */
export async function loadTls(
  tls: NonNullable<WebSettings['tls']>,
  dataFolder: string,
): Promise<SecureContextOptions> {
  const read = (key: 'cert_file' | 'key_file'): Promise<Buffer> =>
    readFile(resolve(dataFolder, tls[key])).catch((error: unknown) => {
      throw new StationError('invalid_input', `web.tls.${key} cannot be read: ${reasonOf(error)}`);
    });
  const options = {
    cert: await read('cert_file'),
    key: await read('key_file'),
    passphrase: tls.passphrase,
  };
  try {
    createSecureContext(options);
  } catch (error) {
    const advice = 'Give a PEM certificate, its own PEM key, and the passphrase if it has one.';
    throw new StationError(
      'invalid_input',
      `web.tls cannot be used (${reasonOf(error)}). ${advice}`,
    );
  }
  return options;
}
