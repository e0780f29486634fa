import { damaged, PART_MISSING } from './damage.ts';

const TAGS = {
  ImageWidth: 256,
  ImageLength: 257,
  BitsPerSample: 258,
  Compression: 259,
  PhotometricInterpretation: 262,
  FillOrder: 266,
  StripOffsets: 273,
  Orientation: 274,
  SamplesPerPixel: 277,
  RowsPerStrip: 278,
  StripByteCounts: 279,
  MinSampleValue: 280,
  MaxSampleValue: 281,
  PlanarConfiguration: 284,
  Predictor: 317,
  TileWidth: 322,
  TileLength: 323,
  TileOffsets: 324,
  TileByteCounts: 325,
  SampleFormat: 339,
  JPEGTables: 347,
};
export type TagName = keyof typeof TAGS;

const LONG = 4;
const BIG_TIFF = 43;
/** In bytes, of the types that hold whole numbers. */
const SIZE_OF_TYPE: Record<number, number> = { 1: 1, 3: 2, 4: 4, 7: 1, 8: 2, 9: 4, 16: 8 };

/** The tags of a TIFF's first image. sharp shows none of them. */
export class TiffTags {
  readonly #file: Buffer;
  readonly #isLittleEndian: boolean;
  /** The size of a count or an offset. */
  readonly #word: number;
  /** Where each tag's entry begins: its number, type, count, and values or their offset. */
  readonly #entries = new Map<number, number>();

  constructor(file: Buffer) {
    this.#file = file;
    this.#isLittleEndian = file.toString('latin1', 0, 2) === 'II';
    const isBig = this.#read(2, 2) === BIG_TIFF;
    this.#word = isBig ? 8 : 4;
    const directory = this.#read(this.#word, this.#word);
    const countSize = isBig ? 8 : 2;
    for (let index = 0; index < this.#read(directory, countSize); index++) {
      const at = directory + countSize + index * (4 + 2 * this.#word);
      this.#entries.set(this.#read(at, 2), at);
    }
  }

  all(name: TagName): number[] {
    const entry = this.#entries.get(TAGS[name]);
    const size = entry && SIZE_OF_TYPE[this.#read(entry + 2, 2)];
    if (!entry || !size) return [];
    const length = this.#read(entry + 4, this.#word);
    const field = entry + 4 + this.#word;
    const start = length * size <= this.#word ? field : this.#read(field, this.#word);
    if (start + length * size > this.#file.length) throw damaged('TIFF', PART_MISSING);
    return Array.from({ length }, (_, index) => this.#read(start + index * size, size));
  }

  first(name: TagName, otherwise = 1): number {
    return this.all(name)[0] ?? otherwise;
  }

  /** A copy of the file, in which those of these tags that it has hold one value each. */
  fileWith(values: Partial<Record<TagName, number>>): Buffer {
    const copy = Buffer.from(this.#file);
    const view = new DataView(copy.buffer, copy.byteOffset, copy.length);
    const little = this.#isLittleEndian;
    for (const [name, value] of Object.entries(values)) {
      const entry = this.#entries.get(TAGS[name as TagName]);
      if (!entry) continue;
      view.setUint16(entry + 2, LONG, little);
      if (this.#word === 8) view.setBigUint64(entry + 4, 1n, little);
      else view.setUint32(entry + 4, 1, little);
      view.setUint32(entry + 4 + this.#word, value, little);
    }
    return copy;
  }

  #read(at: number, size: number): number {
    const file = this.#file;
    if (at + size > file.length) throw damaged('TIFF', PART_MISSING);
    if (size === 8) {
      return Number(this.#isLittleEndian ? file.readBigUInt64LE(at) : file.readBigUInt64BE(at));
    }
    return this.#isLittleEndian ? file.readUIntLE(at, size) : file.readUIntBE(at, size);
  }
}

/** How many planes hold a pixel's samples, and how many bits it has in each. */
export function planesOf(tags: TiffTags): { planes: number; pixelBits: number } {
  const channels = tags.first('SamplesPerPixel');
  const planes = tags.first('PlanarConfiguration') === 2 ? channels : 1;
  return { planes, pixelBits: (tags.first('BitsPerSample') * channels) / planes };
}
