import { phrase } from '../../../shared/phrase.ts';
import { checkImageSize, type Image } from '../image.ts';
import { damaged, PART_MISSING } from './damage.ts';
import { whiteOf, withWhiteAt } from './depth.ts';

const BAD_HEADER = phrase('image.pnm-header', 'its header gives no usable size and maximum value');
const NO_NUMBER = phrase('image.pnm-no-number', 'it has a value that is no whole number');
const TOO_MANY = phrase('image.pnm-too-many', 'it has more values than its header says');

const [TAB, LF, CR, SPACE, HASH, ZERO, NINE, P] = [9, 10, 13, 32, 35, 48, 57, 80];

const isSpace = (byte: number): boolean => byte === SPACE || (byte >= TAB && byte <= CR);

/** Decimal numbers between white space and comments. */
class Words {
  readonly #file: Buffer;
  at: number;

  constructor(file: Buffer, at: number) {
    this.#file = file;
    this.at = at;
  }

  skipComment(): void {
    const file = this.#file;
    if (file[this.at] !== HASH) return;
    while (this.at < file.length && file[this.at] !== LF && file[this.at] !== CR) this.at++;
  }

  /** Goes to the next word, and gives its first byte. */
  peek(): number | undefined {
    for (; ; this.at++) {
      this.skipComment();
      const byte = this.#file[this.at];
      if (byte === undefined || !isSpace(byte)) return byte;
    }
  }

  /** NaN if the next word is no number, or there is none. */
  number(): number {
    let value = this.peek() === undefined ? Number.NaN : 0;
    for (; ; this.at++) {
      const byte = this.#file[this.at] ?? SPACE;
      if (isSpace(byte) || byte === HASH) return value;
      value = byte >= ZERO && byte <= NINE ? 10 * value + byte - ZERO : Number.NaN;
    }
  }
}

/** Reads the first image of a PGM or PPM file, binary or plain. */
export function decodePnm(file: Buffer, kind: 'PGM' | 'PPM'): Image {
  // An editor may have put a byte order mark first.
  const words = new Words(file, file.indexOf(P) + 1);
  const isPlain = words.number() <= 3;
  const [width, height, white] = [words.number(), words.number(), words.number()];
  if (!(width > 0 && height > 0 && white > 0 && white <= whiteOf(16))) {
    throw damaged(kind, BAD_HEADER);
  }
  checkImageSize(width, height);
  const count = width * height * (kind === 'PGM' ? 1 : 3);
  if (count > file.length) throw damaged(kind, PART_MISSING);

  const plainValue = (): number => {
    if (words.peek() === undefined) throw damaged(kind, PART_MISSING);
    return words.number();
  };
  const sampleAt = isPlain ? plainValue : binaryValues(file, words, count, white > 255 ? 2 : 1);
  if (words.at > file.length) throw damaged(kind, PART_MISSING);
  const samples = new Uint16Array(count);
  for (let index = 0; index < count; index++) {
    const value = sampleAt(index);
    if (Number.isNaN(value)) throw damaged(kind, NO_NUMBER);
    if (value > white) {
      const cause = phrase('image.pnm-above', 'it has a value above {white}, its own maximum', {
        white,
      });
      throw damaged(kind, cause);
    }
    samples[index] = value;
  }
  const following = words.peek();
  if (following !== undefined && following !== P && following !== 0) throw damaged(kind, TOO_MANY);
  const format = kind === 'PGM' ? 'Mono16' : 'RGB16';
  return withWhiteAt({ width, height, format, data: new Uint8Array(samples.buffer) }, white);
}

/** Moves `words` past the values, which have `size` bytes each. */
function binaryValues(
  file: Buffer,
  words: Words,
  count: number,
  size: 1 | 2,
): (index: number) => number {
  words.skipComment();
  // One byte ends the header, but programs on Windows write two.
  const endsInTwo =
    file[words.at] === CR &&
    file[words.at + 1] === LF &&
    words.at + 2 + count * size <= file.length;
  const start = words.at + (endsInTwo ? 2 : 1);
  words.at = start + count * size;
  return size === 1
    ? (index) => file[start + index] as number
    : (index) => file.readUInt16BE(start + 2 * index);
}
