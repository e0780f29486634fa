import { StationError } from '../../../shared/errors.ts';
import { phrase } from '../../../shared/phrase.ts';

/**
 * What gives away that a file is not Windows-1252: UTF-8's spelling of an accent, or four foreign
 * characters in a row, one of which Western words do not bunch up with others.
 */
const MISREAD =
  /[ÂÃ][\u00a0-\u00bf]|â€|(?=[^\0-\x7f]{4})[^\0-\x7f]{0,3}[ìîïðòýþ÷ÌÎÏÐÒÝÞ¤¦¨¬¯¶¸¹¾ƒ‰\x81\x8d\x8f\x90\x9d]/;

/**
 * Reads text as people save it: UTF-8 or UTF-16, with or without a mark, else Windows-1252. Line
 * ends become `\n`.
 */
export function decodeText(bytes: Uint8Array, name: string): string {
  const encoding = encodingOf(bytes);
  const text = new TextDecoder(encoding).decode(bytes).replaceAll(/\r\n?/g, '\n');
  if (text.includes('\0')) {
    throw new StationError(
      'invalid_input',
      phrase('file.not-text', '{name} is not a text file. Save it as UTF-8.', { name }),
    );
  }
  const misread = encoding === 'windows-1252' ? text.search(MISREAD) : -1;
  if (misread < 0) return text;
  const line = text.slice(0, misread).split('\n').length;
  throw new StationError(
    'invalid_input',
    phrase(
      'file.code-page',
      '{name}, line {line}, is in another code page than Windows-1252, or mixes two. Save it as UTF-8.',
      { name, line },
    ),
  );
}

export function encodingOf(bytes: Uint8Array): string {
  const [first, second] = bytes;
  if (first === 0xff && second === 0xfe) return 'utf-16le';
  if (first === 0xfe && second === 0xff) return 'utf-16be';
  if (first && second === 0) return 'utf-16le';
  if (first === 0 && second) return 'utf-16be';
  try {
    new TextDecoder('utf-8', { fatal: true }).decode(bytes);
    return 'utf-8';
  } catch {
    return 'windows-1252';
  }
}
