import { StationError } from '../../shared/errors.ts';
import { formatOf } from '../core/files/document.ts';
import { valuesOf } from './edit/config-file.ts';
import type { SavedText, Splice } from './edit/saved-text.ts';
import { clearBlocks, inlineKey, lineAt, sealedBlocks, sealInline } from './forms/inline.ts';
import type { KeyPlaces } from './keys.ts';
import { Vault } from './vault.ts';

export interface Converted {
  edited: SavedText;
  secrets: number;
}

function textsIn(value: unknown): string[] {
  if (typeof value === 'string') return [value];
  return typeof value === 'object' && value ? Object.values(value).flatMap(textsIn) : [];
}

/**
 * A block is encrypted as it is written, and the station decrypts it after parsing. So `\"` in a
 * JSON string would reach the station with its backslash.
 */
function refuseEscapes(file: SavedText, blocks: Splice[]): void {
  let texts: string[] = [];
  try {
    if (formatOf(file.name)) texts = textsIn(valuesOf(file));
  } catch {
    // A file may be valid only once its markers are gone.
  }
  const parsed = texts.flatMap((text) => [...text.matchAll(/ENCRYPT\(([^)]*)\)/g)]);
  if (parsed.every(([, content]) => blocks.some(({ text }) => text === content))) return;
  const suspect = blocks.find(({ text }) => !parsed.some(([, content]) => content === text));
  throw new StationError(
    'invalid_input',
    `${file.name}, line ${lineAt(file.text, suspect?.start ?? 0)}: ENCRYPT(...) holds an escape ` +
      'or a line break, which would change its value. Use "sightline secret encrypt" for it.',
  );
}

/** Turns each `ENCRYPT(...)` into `SECRET(...)`. */
export async function encryptText(file: SavedText, places: KeyPlaces): Promise<Converted> {
  const blocks = clearBlocks(file.text, file.name);
  refuseEscapes(file, blocks);
  if (blocks.length === 0) return { edited: file, secrets: 0 };
  const key = await inlineKey.current(places);
  for (const block of blocks) block.text = sealInline(key, Buffer.from(block.text));
  return { edited: file.with(blocks), secrets: blocks.length };
}

/** Puts the plaintext in the place of each `SECRET(...)`. */
export async function decryptText(file: SavedText, places: KeyPlaces): Promise<Converted> {
  const vault = new Vault(places);
  const blocks = sealedBlocks(file.text);
  for (const block of blocks) {
    const where = `line ${lineAt(file.text, block.start)} of ${file.name}`;
    block.text = Buffer.from(await vault.open(block.text, where)).toString();
  }
  return { edited: file.with(blocks), secrets: blocks.length };
}
