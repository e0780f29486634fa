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

  /** The shadow along one line across the image. */
  along(y: number): (x: number) => number {
    const middle = this.#middle;
    const down = y / CELL_MM + middle;
    const upper = this.#cells.subarray(Math.floor(down) * this.#side);
    const lower = upper.subarray(this.#side);
    const line = new Float32Array(this.#side);
    for (let x = 0; x < line.length; x++) {
      line[x] = mix(upper[x] as number, lower[x] as number, down - Math.floor(down));
    }
    return (x) => {
      const across = x / CELL_MM + middle;
      const cell = across | 0;
      return mix(line[cell] as number, line[cell + 1] as number, across - cell);
    };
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
