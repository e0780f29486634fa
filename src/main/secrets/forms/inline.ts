import { base58 } from '@scure/base';
import { StationError } from '../../../shared/errors.ts';
import { encrypt } from '../../core/cipher.ts';
import { type Splice, splice } from '../edit/saved-text.ts';
import type { SecretForm } from '../form.ts';
import type { KeyPlaces } from '../keys.ts';
import { SharedKey } from '../shared-key.ts';

/** Base58 takes quadratic time, and the library refuses more than 2,048 bytes. */
const MAX_PLAINTEXT_BYTES = 2000;

export const inlineKey = new SharedKey('secret.key', 'Base58', base58, ['SIGHTLINE_SECRET_KEY']);

/** The tail of a name such as `MY_SECRET(x)` counts only if it is followed by a ciphertext. */
const SEALED = /(?:\bSECRET\(|SECRET\((?=[1-9A-HJ-NP-Za-km-z]{28,}\)))([^)\r\n]*)(\)?)/g;

/** Each `SECRET(...)`, brackets included. */
export function sealedBlocks(text: string): Splice[] {
  return [...text.matchAll(SEALED)].map(({ 0: block, index }) => ({
    start: index,
    end: index + block.length,
    text: block,
  }));
}

export function lineAt(text: string, offset: number): number {
  return text.slice(0, offset).split(/\r\n?|\n/).length;
}

/**
 * Finds each `ENCRYPT(...)`, whose `text` is what stands in the brackets. A block ends at its first
 * `)`, so one whose end is in doubt is refused: the rest would stay in clear.
 */
export function clearBlocks(text: string, name: string): Splice[] {
  const matches = [...text.matchAll(/ENCRYPT\(([^)]*)(\)?)/g)];
  return matches.map(({ 0: block, 1: content = '', 2: closing, index: start }) => {
    const end = start + block.length;
    const doubt = closing ? doubtAbout(text, start, end, content) : 'is never closed';
    if (!doubt) return { start, end, text: content };
    throw new StationError(
      'invalid_input',
      `${name}, line ${lineAt(text, start)}: ENCRYPT( ${doubt}, so a part would stay in clear. ` +
        'Encrypt that value with "sightline secret encrypt --form inline" and paste the result.',
    );
  });
}

function doubtAbout(text: string, start: number, end: number, content: string): string | undefined {
  if (content.includes('(')) return 'holds another bracket';
  const lineStart = Math.max(text.lastIndexOf('\n', start), text.lastIndexOf('\r', start)) + 1;
  const after = /[^\r\n]*/y;
  after.lastIndex = end;
  let depth = 0;
  const step = (character: string): number => Number(character === '(') - Number(character === ')');
  for (const character of text.slice(lineStart, start)) {
    depth = Math.max(0, depth + step(character));
  }
  for (const character of after.exec(text)?.[0] ?? '') {
    depth += step(character);
    if (depth < 0) return 'is followed by a second ")"';
  }
  return undefined;
}

export function sealInline(key: Uint8Array, plaintext: Uint8Array): string {
  if (plaintext.length > MAX_PLAINTEXT_BYTES) {
    const text = `SECRET(...) holds up to ${MAX_PLAINTEXT_BYTES} bytes. Use the c5 form for more.`;
    throw new StationError('too_large', text);
  }
  return `SECRET(${base58.encode(encrypt(key, plaintext))})`;
}

export async function openBlock(places: KeyPlaces, block: string): Promise<string> {
  if (!block.endsWith(')')) throw new Error('SECRET( is never closed. Copy it again in full.');
  let sealed: Uint8Array;
  try {
    sealed = base58.decode(block.slice('SECRET('.length, -1));
  } catch {
    throw new Error('SECRET(...) is not valid Base58, or too long. Copy it again in full.');
  }
  return Buffer.from(await inlineKey.open(places, sealed)).toString();
}

/** `SECRET(Base58)` anywhere in a text, as rust-config-secrets has it. */
export function inlineForm(places: KeyPlaces): SecretForm {
  const unencrypted = /\bENCRYPT\(/;
  return {
    name: 'inline',
    recognizes: (value) =>
      typeof value === 'string' && (value.search(SEALED) >= 0 || unencrypted.test(value)),
    async open(value, mask) {
      const text = String(value);
      if (unencrypted.test(text)) {
        throw new Error('It is still in clear. Run "sightline secret encrypt-file" on its file.');
      }
      const opened: Splice[] = [];
      for (const block of sealedBlocks(text)) {
        const plaintext = await openBlock(places, block.text);
        mask(plaintext);
        opened.push({ ...block, text: plaintext });
      }
      return Buffer.from(splice(text, opened));
    },
  };
}
