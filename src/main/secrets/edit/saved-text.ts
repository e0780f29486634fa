import { chmod, chown, readFile, realpath, stat, writeFile } from 'node:fs/promises';
import { reasonOf, StationError } from '../../../shared/errors.ts';
import { MAX_DOCUMENT_BYTES } from '../../../shared/json.ts';
import { createDurably } from '../../core/files/durable.ts';
import { decodeText, encodingOf } from '../../core/files/text.ts';

/** Puts `text` in the place of the characters from `start` up to `end`. */
export interface Splice {
  start: number;
  end: number;
  text: string;
}

/** The splices are in order and do not overlap. */
export function splice(text: string, splices: Splice[]): string {
  const pieces = splices.map(
    (each, at) => text.slice(splices[at - 1]?.end, each.start) + each.text,
  );
  return pieces.join('') + text.slice(splices.at(-1)?.end);
}

function encode(text: string, encoding: string, name: string): Buffer {
  if (encoding === 'utf-8') return Buffer.from(text);
  if (encoding === 'utf-16le') return Buffer.from(text, 'utf16le');
  if (encoding === 'utf-16be') return Buffer.from(text, 'utf16le').swap16();
  const page = new TextDecoder(encoding).decode(Uint8Array.from({ length: 256 }, (_, at) => at));
  const codes = [...text].map((character) => page.indexOf(character));
  if (!codes.includes(-1)) return Buffer.from(codes);
  const message = `${name} is saved as Windows-1252, which lacks a character. Save it as UTF-8.`;
  throw new StationError('invalid_input', message);
}

/** A text file whose edits leave every other byte as it was: encoding, mark and line ends. */
export class SavedText {
  readonly name: string;
  readonly bytes: Buffer;
  /** With no mark, and `\n` for each line end. */
  readonly text: string;

  constructor(name: string, bytes: Buffer) {
    this.name = name;
    this.bytes = bytes;
    this.text = decodeText(bytes, name);
  }

  /** The offsets count in `text`. */
  with(splices: Splice[]): SavedText {
    const encoding = encodingOf(this.bytes);
    const saved = new TextDecoder(encoding, { ignoreBOM: true }).decode(this.bytes);
    const lineEnd = /\r\n?|\n/.exec(saved)?.[0] ?? '\n';
    let [inText, inSaved] = [0, saved.startsWith('\uFEFF') ? 1 : 0];
    const advanceTo = (offset: number): number => {
      for (; inText < offset; inText++) inSaved += saved.startsWith('\r\n', inSaved) ? 2 : 1;
      return inSaved;
    };
    const moved = splices.map(({ start, end, text }) => ({
      start: advanceTo(start),
      end: advanceTo(end),
      text: text.replaceAll(/\r?\n/g, lineEnd),
    }));
    return new SavedText(this.name, encode(splice(saved, moved), encoding, this.name));
  }
}

/** Undefined if there is no such file. */
export async function readIfPresent(file: string): Promise<Buffer | undefined> {
  try {
    if ((await stat(file)).size > MAX_DOCUMENT_BYTES) throw new Error('it is larger than 16 MiB');
    return await readFile(file);
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === 'ENOENT') return undefined;
    throw new StationError('invalid_input', `${file} cannot be read (${reasonOf(error)}).`);
  }
}

export async function readPresent(file: string): Promise<Buffer> {
  const bytes = await readIfPresent(file);
  if (bytes) return bytes;
  throw new StationError('not_found', `There is no file ${file}. Check the path.`);
}

export async function readSavedText(file: string): Promise<SavedText> {
  return new SavedText(file, await readPresent(file));
}

export function sameBytes(a: Buffer | undefined, b: Buffer | undefined): boolean {
  return a && b ? a.equals(b) : a === b;
}

/** Atomic. A file that exists keeps its mode and owner, and a link to it stays a link. */
export async function replaceFile(file: string, bytes: Buffer, modeIfNew = 0o644): Promise<void> {
  const target = await realpath(file).catch(() => file);
  const old = await stat(target).catch(() => undefined);
  await createDurably(target, async (temporary) => {
    await writeFile(temporary, bytes, { flag: 'wx', mode: old ? 0o600 : modeIfNew });
    if (!old) return;
    // Only root may give a file away.
    await chown(temporary, old.uid, old.gid).catch(() => undefined);
    // It must stay writable until it has been flushed.
    await chmod(temporary, old.mode | 0o200);
  });
  if (old && !(old.mode & 0o200)) await chmod(target, old.mode);
}

/** Refuses if someone has saved the file since it was read, as at a prompt that took a while. */
export async function saveEdit(before: Buffer | undefined, after: SavedText): Promise<void> {
  if (!sameBytes(await readIfPresent(after.name), before)) {
    throw new StationError('conflict', `${after.name} was changed meanwhile. Run this again.`);
  }
  await replaceFile(after.name, after.bytes);
}
