import { createCipheriv, createDecipheriv, randomBytes } from 'node:crypto';
import { base64 } from '@scure/base';
import { StationError } from '../../shared/errors.ts';
import { phrase } from '../../shared/phrase.ts';

export const KEY_BYTES = 32;
export const NONCE_BYTES = 12;
export const TAG_BYTES = 16;

/** AES-256-GCM as `nonce || ciphertext || tag`. */
export function encrypt(key: Uint8Array, plaintext: Uint8Array): Buffer {
  const nonce = randomBytes(NONCE_BYTES);
  const cipher = createCipheriv('aes-256-gcm', key, nonce);
  return Buffer.concat([nonce, cipher.update(plaintext), cipher.final(), cipher.getAuthTag()]);
}

/** Undefined if the key is another or the bytes were changed. */
export function decrypt(key: Uint8Array, sealed: Uint8Array): Buffer | undefined {
  if (sealed.length < NONCE_BYTES + TAG_BYTES) throw cutShort();
  const decipher = createDecipheriv('aes-256-gcm', key, sealed.subarray(0, NONCE_BYTES));
  decipher.setAuthTag(sealed.subarray(-TAG_BYTES));
  const plaintext = decipher.update(sealed.subarray(NONCE_BYTES, -TAG_BYTES));
  try {
    return Buffer.concat([plaintext, decipher.final()]);
  } catch {
    return undefined;
  }
}

export function cutShort(): Error {
  return new StationError(
    'decryption_failed',
    phrase('secret.cut-short', 'It is cut short. Copy it again in full.'),
  );
}

/** Strict, where Node's own decoder skips what it does not understand. */
export function fromBase64(text: string): Uint8Array {
  try {
    return base64.decode(text.replaceAll(/\s/g, ''));
  } catch {
    throw new StationError(
      'decryption_failed',
      phrase('secret.not-base64', 'It is not valid Base64. Copy it again in full.'),
    );
  }
}
