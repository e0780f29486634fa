import type { Point } from '../../../sdk-worker.ts';
import type { Picture } from './picture.ts';

export interface Stripes {
  /** A unit vector across them. */
  across: Point;
  /** 1 where all edges are parallel, 0 where they have no direction. */
  order: number;
  /** The usual slope across them, in grey levels a pixel. */
  slope: number;
}

/** The structure tensor of some places, by Scharr's kernel, which is true to the angle of fine bars. */
class Slopes {
  #xx = 0;
  #xy = 0;
  #yy = 0;
  #count = 0;

  add({ width, height, data }: Picture, x: number, y: number): void {
    if (x < 1 || y < 1 || x > width - 2 || y > height - 2) return;
    const at = y * width + x;
    const falling = data[at + width + 1]! - data[at - width - 1]!;
    const rising = data[at - width + 1]! - data[at + width - 1]!;
    const dx = (3 * (falling + rising) + 10 * (data[at + 1]! - data[at - 1]!)) / 32;
    const dy = (3 * (falling - rising) + 10 * (data[at + width]! - data[at - width]!)) / 32;
    this.#xx += dx * dx;
    this.#xy += dx * dy;
    this.#yy += dy * dy;
    this.#count++;
  }

  stripes(): Stripes {
    const difference = this.#xx - this.#yy;
    const angle = Math.atan2(2 * this.#xy, difference) / 2;
    const directed = Math.sqrt(difference ** 2 + 4 * this.#xy ** 2);
    return {
      across: { x: Math.cos(angle), y: Math.sin(angle) },
      order: directed / (this.#xx + this.#yy || 1),
      slope: Math.sqrt(directed / (this.#count || 1)),
    };
  }
}

/** The stripes that a line crosses. */
export function stripesAlong(picture: Picture, from: Point, to: Point): Stripes {
  const slopes = new Slopes();
  const steps = Math.ceil(Math.hypot(to.x - from.x, to.y - from.y));
  for (let step = 0; step < steps; step++) {
    const x = Math.round(from.x + ((to.x - from.x) * step) / steps);
    const y = Math.round(from.y + ((to.y - from.y) * step) / steps);
    slopes.add(picture, x, y);
    slopes.add(picture, x - 2, y - 2);
    slopes.add(picture, x + 2, y + 2);
  }
  return slopes.stripes();
}

export const TILE = 24;
const SAMPLES_A_TILE = 48;
const LEAST_ORDER = 0.75;
const LEAST_SLOPE = 4;
/** The cosine of 10 degrees. */
const PARALLEL = 0.985;

const isParallel = ({ across: one }: Stripes, { across: other }: Stripes): boolean =>
  Math.abs(one.x * other.x + one.y * other.y) >= PARALLEL;

function stripesOfTile(picture: Picture, left: number, top: number): Stripes | undefined {
  const slopes = new Slopes();
  // A slanted lattice, so that no pitch of bars escapes it.
  for (let at = 0; at < SAMPLES_A_TILE; at++)
    slopes.add(picture, left + ((at * 7) % TILE), top + (at >> 1));
  const stripes = slopes.stripes();
  return stripes.order >= LEAST_ORDER && stripes.slope >= LEAST_SLOPE ? stripes : undefined;
}

/** The middles of tiles that look like a 1D code at any angle, the clearest first. */
export function stripedPlaces(picture: Picture): (Point & Stripes)[] {
  const columns = Math.floor(picture.width / TILE);
  const rows = Math.floor(picture.height / TILE);
  const tiles = Array.from({ length: columns * rows }, (_, at) =>
    stripesOfTile(picture, (at % columns) * TILE, Math.floor(at / columns) * TILE),
  );
  const places = tiles.flatMap((tile, at) => {
    if (!tile) return [];
    const [column, row] = [at % columns, Math.floor(at / columns)];
    const { x, y } = tile.across;
    // A single edge has no neighbours on both of its sides.
    const isAmongOthers = [-1, 1].every((side) => {
      const other = tiles[(row + Math.round(side * y)) * columns + column + Math.round(side * x)];
      return other && isParallel(tile, other);
    });
    return isAmongOthers ? { ...tile, x: (column + 0.5) * TILE, y: (row + 0.5) * TILE } : [];
  });
  return places.sort((a, b) => b.order * b.slope - a.order * a.slope);
}
