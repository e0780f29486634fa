import type { Grey } from '../pixels/grey.ts';
import { agreementsOf, type Placing } from './pattern-fit.ts';

/** An edge of the image on which a point of the pattern lies: its pixel, and one of `DIRECTIONS`. */
export interface Footing {
  pixel: number;
  direction: number;
}

const DIRECTIONS = 16;
/** The least cosine between a point's normal and the image's. */
const AGREEING = 0.8;

/** The edges on which a placing of the pattern rests. */
export function footingsOf(grey: Grey, points: Float32Array, placing: Placing): Footing[] {
  const { x, y, angle, scale } = placing;
  const [cos, sin] = [scale * Math.cos(angle), scale * Math.sin(angle)];
  const agreements = agreementsOf(grey, points, placing, (cosine) => cosine);
  const footings: Footing[] = [];
  for (let at = 0; at < points.length; at += 4) {
    if (agreements[at / 4]! < AGREEING) continue;
    const column = Math.floor(x + points[at]! * cos - points[at + 1]! * sin);
    const row = Math.floor(y + points[at]! * sin + points[at + 1]! * cos);
    const turns = (Math.atan2(points[at + 3]!, points[at + 2]!) + angle) / (2 * Math.PI);
    const direction = Math.round(turns * DIRECTIONS) & (DIRECTIONS - 1);
    footings.push({ pixel: row * grey.width + column, direction });
  }
  return footings;
}

/**
 * The edges of an image that belong to a part already. Two parts may overlap as far as they like,
 * since each has edges of its own. A second match of one part has not.
 */
export class Claims {
  readonly #width: number;
  /** By pixel, a bit for each direction. */
  readonly #directions = new Map<number, number>();

  constructor({ width }: Grey) {
    this.#width = width;
  }

  /** Claims the neighbouring pixels and directions too. */
  add(footings: Footing[]): void {
    for (const { pixel, direction } of footings) {
      const three = 0b111 << ((direction + DIRECTIONS - 1) % DIRECTIONS);
      const bits = three | (three >> DIRECTIONS);
      for (let row = pixel - this.#width; row <= pixel + this.#width; row += this.#width) {
        for (let at = row - 1; at <= row + 1; at++)
          this.#directions.set(at, (this.#directions.get(at) ?? 0) | bits);
      }
    }
  }

  /** Whether most of these edges are claimed. */
  holdMostOf(footings: Footing[]): boolean {
    const held = footings.filter(
      ({ pixel, direction }) => (this.#directions.get(pixel) ?? 0) & (1 << direction),
    );
    return held.length > footings.length / 2;
  }
}
