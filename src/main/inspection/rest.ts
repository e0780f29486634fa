import { type Image, pixelFormats, samplesOf } from '../imaging/image.ts';

const CELLS = 20;
const SAMPLES = 4;
/** In grey levels: a cell that differs by less has only noise. */
const CHANGE = 6;
/** Shares of the cells: so many show a movement, and so many another part. */
const MOVING = 0.01;
const ANOTHER = 0.08;

/** 6,400 samples, few enough for the main thread. */
function glance(image: Image): Float32Array {
  const { channels, bits } = pixelFormats[image.format];
  const samples = samplesOf(image);
  const side = CELLS * SAMPLES;
  const cells = new Float32Array(CELLS * CELLS);
  for (let row = 0; row < side; row++) {
    const start = Math.floor(((row + 0.5) * image.height) / side) * image.width;
    for (let column = 0; column < side; column++) {
      const sample = samples[
        (start + Math.floor(((column + 0.5) * image.width) / side)) * channels
      ] as number;
      const cell = Math.floor(row / SAMPLES) * CELLS + Math.floor(column / SAMPLES);
      cells[cell] = (cells[cell] as number) + sample / 2 ** (bits - 8) / SAMPLES ** 2;
    }
  }
  return cells;
}

function changedShare(a: Float32Array, b: Float32Array | undefined): number {
  return b
    ? a.filter((value, at) => Math.abs(value - (b[at] as number)) > CHANGE).length / a.length
    : 1;
}

/** Tells a new part from the images alone: the scene has changed, and has come to rest. */
export class RestWatch {
  isMoving = true;
  #previous: Float32Array | undefined;
  #inspected: Float32Array | undefined;

  isNewPart(image: Image): boolean {
    const now = glance(image);
    this.isMoving = changedShare(now, this.#previous) > MOVING;
    this.#previous = now;
    if (changedShare(now, this.#inspected) > ANOTHER) this.#inspected = undefined;
    if (this.isMoving || this.#inspected) return false;
    this.#inspected = now;
    return true;
  }
}
