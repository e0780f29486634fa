import { createHash } from 'node:crypto';
import { createReadStream } from 'node:fs';
import { type FileHandle, open, stat } from 'node:fs/promises';
import { pipeline } from 'node:stream/promises';
import { crc32, createDeflateRaw } from 'node:zlib';
import { checkArchiveSize } from './limits.ts';

/*
 * The zip libraries either hold an entry in memory or put its size after its data, and Pilatus
 * needs the size before. This one streams, and then goes back to fill it in.
 */

export interface Adding {
  signal?: AbortSignal;
  /** Hears the size of each piece that has been read. */
  onBytes?(count: number): void;
}

const UTF8_NAMES = 0x800;
const DEFLATE = 8;
const SEE_ZIP64 = 0xffff_ffff;
/** With room for what does not compress, and so grows a little. */
const LARGE_ENTRY_BYTES = 0xf000_0000;
const COMPRESSED_ALREADY = /\.(png|jpe?g|webp|zip|gz)$/i;

type Field = [bytes: 2 | 4 | 8, value: number];

function pack(...fields: Field[]): Buffer {
  const packed = Buffer.alloc(fields.reduce((sum, [bytes]) => sum + bytes, 0));
  let at = 0;
  for (const [bytes, value] of fields) {
    at =
      bytes === 8
        ? packed.writeBigUInt64LE(BigInt(value), at)
        : packed.writeUIntLE(value, at, bytes);
  }
  return packed;
}

function dosTime(when: Date): Field[] {
  const year = Math.max(0, when.getFullYear() - 1980);
  return [
    [2, (when.getHours() << 11) | (when.getMinutes() << 5) | (when.getSeconds() >> 1)],
    [2, (year << 9) | ((when.getMonth() + 1) << 5) | when.getDate()],
  ];
}

function zip64(values: number[]): Buffer {
  if (values.length === 0) return Buffer.alloc(0);
  return pack([2, 1], [2, values.length * 8], ...values.map((value): Field => [8, value]));
}

export class ZipWriter {
  readonly #file: FileHandle;
  readonly #time = dosTime(new Date());
  readonly #directory: Buffer[] = [];
  #position = 0;
  #unpacked = 0;

  constructor(file: FileHandle) {
    this.#file = file;
  }

  /** Adds text, bytes or a file's content, one call at a time. Returns its SHA-256. */
  async add(
    path: string,
    content: string | Uint8Array | { file: string },
    { signal, onBytes }: Adding = {},
  ): Promise<string> {
    const given = typeof content === 'string' ? Buffer.from(content) : content;
    const expected = 'file' in given ? (await stat(given.file)).size : given.length;
    this.#unpacked += expected;
    checkArchiveSize('The archive', this.#directory.length + 1, this.#unpacked);

    const name = Buffer.from(path);
    const large = expected >= LARGE_ENTRY_BYTES;
    const start = this.#position;
    const dataStart = start + 30 + name.length + (large ? 20 : 0);
    const hash = createHash('sha256');
    let [crc, size] = [0, 0];
    this.#position = dataStart;
    await pipeline(
      'file' in given ? createReadStream(given.file, { highWaterMark: 2 ** 18 }) : [given],
      async function* (pieces: AsyncIterable<Uint8Array> | Iterable<Uint8Array>) {
        for await (const piece of pieces) {
          hash.update(piece);
          crc = crc32(piece, crc);
          size += piece.length;
          onBytes?.(piece.length);
          yield piece;
        }
      },
      createDeflateRaw({ level: COMPRESSED_ALREADY.test(path) ? 0 : 3, chunkSize: 2 ** 16 }),
      async (pieces: AsyncIterable<Buffer>) => {
        for await (const piece of pieces) await this.#append(piece);
      },
      { signal },
    );

    const packed = this.#position - dataStart;
    const far = start >= SEE_ZIP64;
    const described = (extra: Buffer): Field[] => [
      ...([
        [2, large || far ? 45 : 20],
        [2, UTF8_NAMES],
        [2, DEFLATE],
      ] as Field[]),
      ...this.#time,
      [4, crc],
      ...[packed, size].map((bytes): Field => [4, large ? SEE_ZIP64 : bytes]),
      [2, name.length],
      [2, extra.length],
    ];
    const sizes = large ? [size, packed] : [];
    const local = zip64(sizes);
    await this.#write(
      Buffer.concat([pack([4, 0x0403_4b50], ...described(local)), name, local]),
      start,
    );
    const central = zip64(far ? [...sizes, start] : sizes);
    const head = pack([4, 0x0201_4b50], [2, 45], ...described(central));
    const place = pack([2, 0], [2, 0], [2, 0], [4, 0], [4, Math.min(start, SEE_ZIP64)]);
    this.#directory.push(Buffer.concat([head, place, name, central]));
    return hash.digest('hex');
  }

  async finish(): Promise<void> {
    const [count, start] = [this.#directory.length, this.#position];
    await this.#append(Buffer.concat(this.#directory));
    const end = this.#position;
    if (count >= 0xffff || end >= SEE_ZIP64) {
      const head = pack([4, 0x0606_4b50], [8, 44], [2, 45], [2, 45], [4, 0], [4, 0]);
      const figures = pack([8, count], [8, count], [8, end - start], [8, start]);
      const locator = pack([4, 0x0706_4b50], [4, 0], [8, end], [4, 1]);
      await this.#append(Buffer.concat([head, figures, locator]));
    }
    const counted: Field = [2, Math.min(count, 0xffff)];
    const place: Field[] = [
      [4, end - start],
      [4, Math.min(start, SEE_ZIP64)],
    ];
    await this.#append(pack([4, 0x0605_4b50], [4, 0], counted, counted, ...place, [2, 0]));
  }

  async #append(bytes: Buffer): Promise<void> {
    await this.#write(bytes, this.#position);
    this.#position += bytes.length;
  }

  async #write(bytes: Buffer, position: number): Promise<void> {
    for (let done = 0; done < bytes.length; ) {
      done += (await this.#file.write(bytes, done, bytes.length - done, position + done))
        .bytesWritten;
    }
  }
}

/** Writes a zip file with what `fill` adds. It refuses to pass the limits of `openZip`. */
export async function writeZip(
  file: string,
  fill: (zip: ZipWriter) => Promise<unknown>,
): Promise<void> {
  await using handle = await open(file, 'w', 0o600);
  const zip = new ZipWriter(handle);
  await fill(zip);
  await zip.finish();
}
