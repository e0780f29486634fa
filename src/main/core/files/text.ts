import { StationError } from '../../../shared/errors.ts';

/**
 * Reads text as people save it: UTF-8 or UTF-16, with or without a mark, else Windows-1252. Line
 * ends become `\n`.
 */
export function decodeText(bytes: Uint8Array, name: string): string {
  const text = new TextDecoder(encodingOf(bytes)).decode(bytes);
  if (text.includes('\0')) {
    throw new StationError('invalid_input', `${name} is not a text file. Save it as UTF-8.`);
  }
  return text.replaceAll(/\r\n?/g, '\n');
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
