import type { Grey } from '../pixels/grey.ts';
import { agreementsOf, type Match, type Placing } from './pattern-fit.ts';

/** An edge of the image on which a point of the pattern lies: its pixel, and one of `DIRECTIONS`. */
interface Footing {
  pixel: number;
  direction: number;
}

const DIRECTIONS = 16;
/** The least cosine between a point's normal and the image's. */
const AGREEING = 0.8;

/** The edges on which a placing of the pattern rests. */
function footingsOf(grey: Grey, points: Float32Array, placing: Placing): Footing[] {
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
  readonly #grey: Grey;
  readonly #points: Float32Array;
  /** By pixel, a bit for each direction. */
  readonly #directions = new Map<number, number>();

  constructor(grey: Grey, points: Float32Array) {
    this.#grey = grey;
    this.#points = points;
  }

  /** Claims the edges under the pattern, with their neighbouring pixels and directions. */
  add(placing: Placing): void {
    const { width } = this.#grey;
    for (const { pixel, direction } of footingsOf(this.#grey, this.#points, placing)) {
      const three = 0b111 << ((direction + DIRECTIONS - 1) % DIRECTIONS);
      const bits = three | (three >> DIRECTIONS);
      for (let row = pixel - width; row <= pixel + width; row += width) {
        for (let at = row - 1; at <= row + 1; at++)
          this.#directions.set(at, (this.#directions.get(at) ?? 0) | bits);
      }
    }
  }

  /** Whether most of the edges under the pattern are claimed. */
  holdMostOf(placing: Placing): boolean {
    const footings = footingsOf(this.#grey, this.#points, placing);
    const held = footings.filter(
      ({ pixel, direction }) => (this.#directions.get(pixel) ?? 0) & (1 << direction),
    );
    return held.length > footings.length / 2;
  }

  /** The claims that this placing would have by itself. */
  only(placing: Placing): Claims {
    const claims = new Claims(this.#grey, this.#points);
    claims.add(placing);
    return claims;
  }
}

/**
 * Yields the candidates of one part after another, the likeliest first. Those within `near` of each
 * other are one part's. With `claims` they must share its edges too, since thin parts lie side by
 * side and across each other, and a part whose edges are claimed by then is passed over.
 */
export function* byPart(candidates: Match[], near: number, claims?: Claims): Generator<Match[]> {
  const waiting = new Set(candidates);
  for (const leader of waiting) {
    waiting.delete(leader);
    if (claims?.holdMostOf(leader)) continue;
    const own = claims?.only(leader);
    const twins = [leader];
    for (const other of waiting) {
      const isNear = (other.x - leader.x) ** 2 + (other.y - leader.y) ** 2 < near ** 2;
      if (!isNear || (own && !own.holdMostOf(other))) continue;
      waiting.delete(other);
      twins.push(other);
    }
    yield twins;
  }
}
