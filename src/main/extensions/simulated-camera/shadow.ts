import { ease, mix } from './noise.ts';

const CELL_MM = 1;

/**
 * How much light a part keeps from the belt, from 0 to 1, at a point in mm from its centre. It is
 * the part's silhouette, blurred, on a coarse grid that reaches `extent` each way.
 */
export class Shadow {
  readonly #cells: Float32Array;
  readonly #side: number;
  readonly #middle: number;

  constructor(inside: (x: number, y: number) => number, extent: number) {
    this.#middle = Math.ceil(extent / CELL_MM) + 8;
    const side = 2 * this.#middle + 1;
    this.#side = side;
    let cells: Float32Array = new Float32Array(side * side);
    for (let at = 0; at < cells.length; at++) {
      const x = ((at % side) - this.#middle) * CELL_MM;
      const y = (Math.floor(at / side) - this.#middle) * CELL_MM;
      cells[at] = ease(0.5 + inside(x, y) / CELL_MM);
    }
    for (const stride of [1, side, 1, side, 1, side]) cells = blur(cells, stride);
    this.#cells = cells;
  }

  at(x: number, y: number): number {
    const across = x / CELL_MM + this.#middle;
    const down = y / CELL_MM + this.#middle;
    const cells = this.#cells;
    const upper = (down | 0) * this.#side + (across | 0);
    const lower = upper + this.#side;
    const share = across - (across | 0);
    const top = mix(cells[upper] as number, cells[upper + 1] as number, share);
    const bottom = mix(cells[lower] as number, cells[lower + 1] as number, share);
    return mix(top, bottom, down - (down | 0));
  }
}

function blur(cells: Float32Array, stride: number): Float32Array {
  const blurred = new Float32Array(cells.length);
  for (let at = 2 * stride; at < cells.length - 2 * stride; at++) {
    let sum = 0;
    for (let n = -2; n <= 2; n++) sum += cells[at + n * stride] as number;
    blurred[at] = sum / 5;
  }
  return blurred;
}
