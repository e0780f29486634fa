import { isUtf8 } from 'node:buffer';
import { type FileHandle, open } from 'node:fs/promises';
import { pipeline } from 'node:stream';
import { crc32, createInflateRaw } from 'node:zlib';
import yauzl from 'yauzl';
import { phraseOfError, StationError } from '../../../shared/errors.ts';
import { isLitter } from '../../../shared/litter.ts';
import { type Phrase, phrase } from '../../../shared/phrase.ts';
import { checkDocumentSize } from '../files/document.ts';
import { decodeText } from '../files/text.ts';
import { checkArchiveSize } from './limits.ts';

export interface ZipEntry {
  size: number;
  /** Throws, at the latest at its end, if the content is damaged. */
  read(): AsyncIterable<Buffer>;
  /** As people save it, within the limit for documents. */
  text(): Promise<string>;
}

export interface Zip extends AsyncDisposable {
  /** The files by path, with `/` between folders, and without what a system adds by itself. */
  entries: Map<string, ZipEntry>;
}

const PIECE_BYTES = 2 ** 18;
const LOCAL_HEADER = { mark: 0x0403_4b50, bytes: 30 };
const UNIX_KIND = { mask: 0o170000, file: 0o100000, folder: 0o040000 };

const refusal = (text: Phrase): StationError => new StationError('invalid_input', text);

/** macOS writes UTF-8 without saying so, and takes accents apart. */
function pathOf({ fileNameRaw, generalPurposeBitFlag, extraFields }: yauzl.Entry): string {
  const name = isUtf8(fileNameRaw)
    ? fileNameRaw.toString()
    : yauzl.getFileNameLowLevel(generalPurposeBitFlag, fileNameRaw, extraFields, true);
  return name
    .replaceAll('\\', '/')
    .replace(/^(\.\/)+/, '')
    .normalize();
}

/** Whether it is a file to read. Throws for what no archive of ours may have. */
function admits(entry: yauzl.Entry, path: string, name: string): boolean {
  if (/^(\/|[a-z]:)|(^|\/)\.\.(\/|$)|\0/i.test(path)) {
    throw refusal(
      phrase('zip.path-leads-out', '{name} has the path {path}, which leads out of the archive.', {
        name,
        path,
      }),
    );
  }
  const kind = (entry.externalFileAttributes >>> 16) & UNIX_KIND.mask;
  if (path === '' || path.endsWith('/') || kind === UNIX_KIND.folder || isLitter(path))
    return false;
  if (kind !== 0 && kind !== UNIX_KIND.file) {
    throw refusal(
      phrase('zip.link', '{path} in {name} is a link. Zip the file itself.', { path, name }),
    );
  }
  if (entry.isEncrypted())
    throw refusal(
      phrase('zip.password', '{name} has a password. Zip it again without one.', { name }),
    );
  if (entry.compressionMethod === 0 || entry.compressionMethod === 8) return true;
  throw refusal(
    phrase(
      'zip.compression',
      '{path} in {name} is not compressed with Deflate. Zip it again with that method.',
      { path, name },
    ),
  );
}

/** yauzl lists the entries. Its streams go in pieces of 16 KiB, which is several times slower. */
class Entry implements ZipEntry {
  readonly size: number;
  readonly #file: FileHandle;
  readonly #place: { at: number; packed: number; deflated: boolean; crc: number };
  readonly #title: string;

  constructor(file: FileHandle, entry: yauzl.Entry, title: string) {
    const { relativeOffsetOfLocalHeader: at, compressedSize: packed, crc32: crc } = entry;
    this.#place = { at, packed, crc, deflated: entry.compressionMethod === 8 };
    this.size = entry.uncompressedSize;
    this.#file = file;
    this.#title = title;
  }

  async *read(): AsyncIterable<Buffer> {
    const chunkSize = Math.max(64, Math.min(this.size + 1, PIECE_BYTES));
    const packed = this.#packed();
    let [crc, size] = [0, 0];
    try {
      const pieces = this.#place.deflated
        ? pipeline(packed, createInflateRaw({ chunkSize }), () => undefined)
        : packed;
      for await (const piece of pieces) {
        crc = crc32(piece, crc);
        size += piece.length;
        if (size > this.size) throw new Error('it is larger than the archive says');
        yield piece;
      }
      if (crc !== this.#place.crc || size !== this.size) throw new Error('bad checksum');
    } catch (error) {
      throw refusal(
        phrase('zip.damaged', '{name} is damaged ({cause}). Copy the file again.', {
          name: this.#title,
          cause: phraseOfError(error),
        }),
      );
    }
  }

  async *#packed(): AsyncIterable<Buffer> {
    const bytesAt = async (position: number, length: number): Promise<Buffer> => {
      const { buffer, bytesRead } = await this.#file.read({
        buffer: Buffer.allocUnsafe(length),
        position,
      });
      if (bytesRead < length) throw new Error('it is cut short');
      return buffer;
    };
    const { at, packed } = this.#place;
    const header = await bytesAt(at, LOCAL_HEADER.bytes);
    if (header.readUInt32LE() !== LOCAL_HEADER.mark) throw new Error('it has no header');
    const start = at + header.length + header.readUInt16LE(26) + header.readUInt16LE(28);
    for (let done = 0; done < packed; done += PIECE_BYTES)
      yield bytesAt(start + done, Math.min(PIECE_BYTES, packed - done));
  }

  async text(): Promise<string> {
    checkDocumentSize(this.size, this.#title);
    const pieces: Buffer[] = [];
    for await (const piece of this.read()) pieces.push(piece);
    return decodeText(Buffer.concat(pieces), this.#title);
  }
}

/** Lists a zip file and checks its limits, before anything is unpacked. `name` is for messages. */
export async function openZip(file: string, name: string): Promise<Zip> {
  const handle = await open(file);
  const entries = new Map<string, ZipEntry>();
  let unpacked = 0;
  const take = (entry: yauzl.Entry): void => {
    const path = pathOf(entry);
    if (!admits(entry, path, name)) return;
    if (entries.has(path))
      throw refusal(phrase('zip.path-twice', '{name} has {path} twice.', { name, path }));
    entries.set(path, new Entry(handle, entry, `${path} in ${name}`));
    unpacked += entry.uncompressedSize;
    checkArchiveSize(name, entries.size, unpacked);
  };
  try {
    const zip = await new Promise<yauzl.ZipFile>((resolve, reject) => {
      const options = { lazyEntries: true, autoClose: false, decodeStrings: false };
      yauzl.fromFd(handle.fd, options, (error, opened) =>
        error ? reject(error) : resolve(opened),
      );
    });
    // macOS adds a twin for each file, and each file may have a folder.
    checkArchiveSize(name, zip.entryCount / 4, 0);
    await new Promise((resolve, reject) => {
      zip.on('error', reject).on('end', resolve);
      zip.on('entry', (entry) => {
        try {
          take(entry);
          zip.readEntry();
        } catch (error) {
          reject(error);
        }
      });
      zip.readEntry();
    });
  } catch (error) {
    await handle.close();
    if (error instanceof StationError) throw error;
    throw refusal(
      phrase(
        'zip.not-zip',
        '{name} is no zip archive, or is cut short or damaged. Copy it again.',
        { name },
      ),
    );
  }
  return { entries, [Symbol.asyncDispose]: () => handle.close() };
}
