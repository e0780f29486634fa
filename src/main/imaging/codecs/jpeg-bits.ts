import { damaged, GARBLED, PART_MISSING } from './damage.ts';

/** For any next 16 bits: the length of the code that they begin with, times 256, plus its symbol. */
export type HuffmanTable = Uint16Array;

/** `counts` says how many codes there are of each length, from 1 to 16. */
export function huffmanTable(counts: Uint8Array, symbols: Uint8Array): HuffmanTable {
  const table = new Uint16Array(2 ** 16);
  let filled = 0;
  let next = 0;
  for (const [index, count] of counts.entries()) {
    const span = 2 ** (15 - index);
    for (let code = 0; code < count; code++, filled += span) {
      table.fill(((index + 1) << 8) | (symbols[next++] ?? 0), filled, filled + span);
    }
  }
  return table;
}

/** Where the next marker begins, or the file's length. */
export function nextMarker(file: Buffer, from: number): number {
  for (let at = file.indexOf(0xff, from); at >= 0; at = file.indexOf(0xff, at + 1)) {
    const code = file[at + 1] ?? 0;
    if (code !== 0 && code !== 0xff) return at;
  }
  return file.length;
}

/** An encoder may fill up a word of 32 bits with anything. */
const WORD_BYTES = 4;
const ZEROS = Buffer.alloc(64);

/** The coded data between two markers of a JPEG. */
export class CodedBits {
  readonly #bytes: Buffer;
  readonly #length: number;
  #position = 0;

  constructor(stuffed: Buffer) {
    // Room to look ahead at the end.
    const bytes = Buffer.alloc(stuffed.length + 3);
    let length = 0;
    for (let at = 0; at < stuffed.length; at++) {
      const byte = stuffed[at] as number;
      // FF is written as FF 00. Any other FF is padding.
      if (byte === 0xff && stuffed[at + 1] !== 0) continue;
      bytes[length++] = byte;
      if (byte === 0xff) at++;
    }
    this.#bytes = bytes;
    this.#length = 8 * length;
  }

  skip(count: number): void {
    this.#position += count;
    if (this.#position > this.#length) throw damaged('JPEG', PART_MISSING);
  }

  /** At most 16 bits. */
  take(count: number): number {
    const value = this.#peek() >> (16 - count);
    this.skip(count);
    return value;
  }

  symbol(table: HuffmanTable): number {
    const entry = table[this.#peek()] as number;
    if (entry === 0) {
      const isAtEnd = this.#position + 16 > this.#length;
      throw damaged('JPEG', isAtEnd ? PART_MISSING : GARBLED);
    }
    this.skip(entry >> 8);
    return entry & 0xff;
  }

  /** Whether what has been read holds a long stretch of zeros, as a gap in a transfer leaves. */
  hasBlank(): boolean {
    return this.#bytes.subarray(0, this.#position >> 3).includes(ZEROS);
  }

  /**
   * Cameras do leave bytes after the last block. But an encoder fills the last block's byte with
   * ones or zeros, so anything else there means that the blocks were read out of step.
   */
  endsInStep(): boolean {
    const end = Math.ceil(this.#position / 8);
    if (this.#length / 8 - end < WORD_BYTES) return true;
    const around = this.#bytes.subarray(Math.max(0, end - ZEROS.length), end + WORD_BYTES);
    if (end >= ZEROS.length && around.every((byte) => byte === 0)) return false;
    const count = 8 * end - this.#position;
    const fill = this.take(count);
    return fill === 0 || fill === 2 ** count - 1;
  }

  #peek(): number {
    const bytes = this.#bytes;
    const at = this.#position >>> 3;
    const three =
      ((bytes[at] as number) << 16) | ((bytes[at + 1] as number) << 8) | (bytes[at + 2] as number);
    return (three >> (8 - (this.#position & 7))) & 0xffff;
  }
}
