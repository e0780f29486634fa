import { base64 } from '@scure/base';
import { encrypt, fromBase64 } from '../../core/cipher.ts';
import type { SecretForm } from '../form.ts';
import type { KeyPlaces } from '../keys.ts';
import { SharedKey } from '../shared-key.ts';

/** Three fixed bytes, as Base64 spells them. They tell a secret from `@home` or `@daily`. */
const HEADER = '@SLk1';

export const atKey = new SharedKey('.k', 'Base64', base64);

export function sealAt(key: Uint8Array, plaintext: Uint8Array): string {
  return HEADER + encrypt(key, plaintext).toString('base64');
}

/** One slip in the header must not turn a secret into text. */
function hasDamagedHeader(text: string): boolean {
  const slips = [...HEADER].filter((character, at) => text[at] !== character);
  return slips.length === 1 && /^@.{4}[A-Za-z0-9+/=]{40,}$/.test(text);
}

/** `@` and Base64 of `header || nonce || ciphertext || tag`, under the key in `.k`. */
export function atForm(places: KeyPlaces): SecretForm {
  return {
    name: 'at',
    recognizes: (value) =>
      typeof value === 'string' && (value.startsWith(HEADER) || hasDamagedHeader(value)),
    async open(value) {
      const text = String(value);
      if (!text.startsWith(HEADER)) throw new Error(`It must start with ${HEADER}. Copy it again.`);
      return atKey.open(places, fromBase64(text.slice(HEADER.length)));
    },
  };
}
