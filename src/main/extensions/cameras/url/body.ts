import type { IncomingHttpHeaders } from 'node:http';
import { imageTooLarge, JpegSplitter, MAX_IMAGE_BYTES, sizeOfJpeg } from './mjpeg.ts';

const STREAM_TYPE = /^(multipart\/|video\/x-m(otion-)?jpe?g)/i;
/** A boundary, or a part's header. No image file begins so. */
const START_OF_A_PART = /^\s*(--|content-)/i;
const START_BYTES = 32;
/** Of one size, in a row. One file may hold a stereo pair, or a picture and its previews. */
const JPEGS_OF_A_STREAM = 3;

/** An answer's body, which is taken for a snapshot until its type or its content shows a stream. */
export class Body {
  #isStream = false;
  readonly #onStream: () => void;
  /** Absent where a stated length rules a stream out. */
  readonly #splitter: JpegSplitter | undefined;
  #chunks: Buffer[] = [];
  #length = 0;
  #alike = { size: '', count: 0 };

  constructor(headers: IncomingHttpHeaders, onStream: () => void) {
    const statedLength = Number(headers['content-length']);
    this.#onStream = onStream;
    if (STREAM_TYPE.test(headers['content-type'] ?? '')) this.#becomeStream();
    else if (statedLength > MAX_IMAGE_BYTES) throw imageTooLarge();
    if (this.#isStream || Number.isNaN(statedLength)) this.#splitter = new JpegSplitter();
  }

  get isStream(): boolean {
    return this.#isStream;
  }

  /** Returns the JPEGs that this chunk completes, and how many it shows to have broken off. */
  push(chunk: Buffer): { images: Uint8Array[]; broken: number } {
    const brokenBefore = this.#splitter?.broken ?? 0;
    const images = this.#splitter?.push(chunk) ?? [];
    if (!this.#isStream) this.#keep(chunk, images);
    return { images, broken: (this.#splitter?.broken ?? 0) - brokenBefore };
  }

  snapshot(): Uint8Array {
    return Buffer.concat(this.#chunks);
  }

  #keep(chunk: Buffer, jpegs: Uint8Array[]): void {
    this.#chunks.push(chunk);
    this.#length += chunk.length;
    for (const size of jpegs.map(sizeOfJpeg)) {
      this.#alike = { size, count: size === this.#alike.size ? this.#alike.count + 1 : 1 };
    }
    if (this.#length > MAX_IMAGE_BYTES) throw imageTooLarge();
    if (!this.#splitter) return;
    const start = Buffer.concat(this.#chunks, START_BYTES).toString('latin1');
    // Other formats have no end marker, and their pixels may look like many a JPEG.
    const isJpegAfterJpeg = start.startsWith('\xff\xd8') && this.#alike.count >= JPEGS_OF_A_STREAM;
    if (START_OF_A_PART.test(start) || isJpegAfterJpeg) this.#becomeStream();
  }

  #becomeStream(): void {
    this.#isStream = true;
    this.#chunks = [];
    this.#onStream();
  }
}
