import { isUtf8 } from 'node:buffer';
import { promisify } from 'node:util';
import { crc32 } from 'node:zlib';
import yauzl from 'yauzl';
import { reasonOf, StationError } from '../../../shared/errors.ts';
import { isLitter } from '../../../shared/litter.ts';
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

export interface Zip extends Disposable {
  /** The files by path, with `/` between folders, and without what a system adds by itself. */
  entries: Map<string, ZipEntry>;
}

/** Of an entry, all that yauzl needs to read it. The whole would cost a kilobyte each. */
type Place = Pick<
  yauzl.Entry,
  | 'compressionMethod'
  | 'generalPurposeBitFlag'
  | 'compressedSize'
  | 'uncompressedSize'
  | 'relativeOffsetOfLocalHeader'
  | 'crc32'
>;

const UNIX_KIND = { mask: 0o170000, file: 0o100000, folder: 0o040000 };

const refusal = (text: string): StationError => new StationError('invalid_input', text);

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
    throw refusal(`${name} has the path ${path}, which leads out of the archive.`);
  }
  const kind = (entry.externalFileAttributes >>> 16) & UNIX_KIND.mask;
  if (path === '' || path.endsWith('/') || kind === UNIX_KIND.folder || isLitter(path))
    return false;
  if (kind !== 0 && kind !== UNIX_KIND.file) {
    throw refusal(`${path} in ${name} is a link. Zip the file itself.`);
  }
  if (entry.isEncrypted()) throw refusal(`${name} has a password. Zip it again without one.`);
  if (entry.compressionMethod === 0 || entry.compressionMethod === 8) return true;
  throw refusal(
    `${path} in ${name} is not compressed with Deflate. Zip it again with that method.`,
  );
}

class Entry implements ZipEntry {
  readonly size: number;
  readonly #zip: yauzl.ZipFile;
  readonly #place: Place;
  readonly #title: string;

  constructor(zip: yauzl.ZipFile, found: Place, title: string) {
    const { compressionMethod, generalPurposeBitFlag, compressedSize, uncompressedSize } = found;
    const { relativeOffsetOfLocalHeader, crc32 } = found;
    this.#place = {
      ...{ compressionMethod, generalPurposeBitFlag, compressedSize, uncompressedSize },
      ...{ relativeOffsetOfLocalHeader, crc32 },
    };
    this.size = uncompressedSize;
    this.#zip = zip;
    this.#title = title;
  }

  async *read(): AsyncIterable<Buffer> {
    const entry = Object.assign(new yauzl.Entry(), this.#place);
    let crc = 0;
    try {
      const pieces = await promisify(this.#zip.openReadStream.bind(this.#zip))(entry);
      for await (const piece of pieces) {
        crc = crc32(piece, crc);
        yield piece;
      }
      if (crc !== entry.crc32) throw new Error('bad checksum');
    } catch (error) {
      throw refusal(`${this.#title} is damaged (${reasonOf(error)}). Copy the file again.`);
    }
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
  const damaged = (error: unknown): StationError =>
    error instanceof StationError
      ? error
      : refusal(`${name} is no zip archive, or is cut short or damaged. Copy it again.`);
  const zip = await new Promise<yauzl.ZipFile>((resolve, reject) => {
    const options = { lazyEntries: true, autoClose: false, decodeStrings: false };
    yauzl.open(file, options, (error, opened) =>
      error ? reject(damaged(error)) : resolve(opened),
    );
  });
  const entries = new Map<string, ZipEntry>();
  let unpacked = 0;
  const take = (entry: yauzl.Entry): void => {
    const path = pathOf(entry);
    if (!admits(entry, path, name)) return;
    if (entries.has(path)) throw refusal(`${name} has ${path} twice.`);
    entries.set(path, new Entry(zip, entry, `${path} in ${name}`));
    unpacked += entry.uncompressedSize;
    checkArchiveSize(name, entries.size, unpacked);
  };
  try {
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
    zip.close();
    throw damaged(error);
  }
  return { entries, [Symbol.dispose]: () => zip.close() };
}
