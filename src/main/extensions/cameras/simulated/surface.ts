import type { Spot } from './finishes.ts';
import { ease, length, mix, mottle, streaks } from './noise.ts';
import type { Defect, Part } from './parts.ts';
import { products } from './products.ts';

type Scratch = Extract<Defect, { kind: 'scratch' }>;

/** One part's metal: its product's shape with its own holes and defect. In mm, in its own axes. */
export class Surface {
  readonly #product: (typeof products)[keyof typeof products];
  /** The x, y and radius of each. */
  readonly #holes: Float64Array;
  readonly #chip: Extract<Defect, { kind: 'chipped-edge' }> | undefined;
  readonly #scratch: Scratch | undefined;

  constructor({ product, holes, defect }: Part) {
    this.#product = products[product];
    this.#holes = new Float64Array(holes.flatMap(({ x, y, diameter }) => [x, y, diameter / 2]));
    this.#chip = defect?.kind === 'chipped-edge' ? defect : undefined;
    this.#scratch = defect?.kind === 'scratch' ? defect : undefined;
  }

  /** The distance to the nearest machined edge; exact within 2 mm of it. */
  inside(x: number, y: number): number {
    let inside = this.#product.outline(x, y);
    const holes = this.#holes;
    for (let at = 0; at < holes.length; at += 3) {
      const dx = x - (holes[at] as number);
      const dy = y - (holes[at + 1] as number);
      const radius = holes[at + 2] as number;
      const near = dx * dx + dy * dy < (radius + 2) * (radius + 2);
      if (near) inside = Math.min(inside, length(dx, dy) - radius);
    }
    return inside;
  }

  /** Fills in the spot from its place. */
  describe(spot: Spot): void {
    const { x, y } = spot;
    const { chamfer } = this.#product;
    const inside = this.inside(x, y);
    spot.inside = inside;
    spot.height = Math.min(0, inside - chamfer);
    spot.tone = 0;
    if (inside < -0.6) return;
    this.#product.finish(x, y, spot);
    if (this.#chip) breakOut(x - this.#chip.at.x, y - this.#chip.at.y, this.#chip.radius, spot);
    if (this.#scratch) score(x, y, this.#scratch, spot);
  }
}

/** A bite out of the edge, with a rough fracture around it. */
function breakOut(x: number, y: number, radius: number, spot: Spot): void {
  if (length(x, y) > radius + 4) return;
  const ragged = 0.8 * mottle(x * 0.45 + spot.grain, y * 0.45) + 0.25 * mottle(x * 1.6, y * 1.6);
  const fromBite = length(x, y) - radius + ragged;
  const broken = ease((2 - fromBite + ragged) * 2);
  spot.inside = Math.min(spot.inside, fromBite);
  spot.height += broken * 0.3 * mottle(x * 2.2, y * 2.2 + spot.grain);
  spot.tone = mix(spot.tone, 0.16, broken);
}

/** A dark furrow with a bright burr beside it, fading at both ends. */
function score(x: number, y: number, { from, to }: Scratch, spot: Spot): void {
  const dx = to.x - from.x;
  const dy = to.y - from.y;
  const span = length(dx, dy);
  const along = ((x - from.x) * dx + (y - from.y) * dy) / (span * span);
  if (along < 0 || along > 1) return;
  const bow = 4 * along * (1 - along);
  const beside = ((x - from.x) * dy - (y - from.y) * dx) / span - 0.8 * bow;
  if (Math.abs(beside) > 1) return;
  const strength = ease(2.5 * bow) * (0.85 + 0.15 * streaks(along * span * 1.5));
  const furrow = ease(1.3 - Math.abs(beside) / 0.26) * strength;
  const burr = ease(1 - Math.abs(beside - 0.38) / 0.24) * strength;
  spot.tone = mix(mix(spot.tone, 0.06, furrow), 1, 0.8 * burr);
}
