import { mix, seededRandom } from './noise.ts';
import { type Hole, type Point, type ProductName, products } from './products.ts';

export const SENSOR = { width: 2448, height: 2048 };
/** Without binning. */
export const MM_PER_PIXEL = 0.09;

/** In mm, in the part's own axes. `hole` counts through the product's holes. */
export type Defect =
  | { kind: 'scratch'; from: Point; to: Point }
  | { kind: 'chipped-edge'; at: Point; radius: number }
  | { kind: 'missing-hole'; hole: number }
  | { kind: 'oversize-hole'; hole: number; excess: number };

/** A run of parts. */
export interface Batch {
  product: ProductName;
  seed: number;
  defectPercent: number;
}

export interface Part {
  product: ProductName;
  /** Where it comes to rest, in mm from the middle of the sensor's field. */
  centre: Point;
  /** Clockwise in the image. */
  angleDegrees: number;
  /** As they were really drilled. */
  holes: Hole[];
  defect: Defect | null;
  /** Picks its tool marks. */
  grain: number;
}

/** The ground truth of the part that a frame's label names. */
export function partOf({ product, seed, defectPercent }: Batch, number: number): Part {
  const random = seededRandom(seed, number);
  const within = (limit: number): number => mix(-limit, limit, random());
  const centre = { x: within(12), y: within(6) };
  const angleDegrees = within(products[product].maxAngleDegrees);
  const grain = 1000 * random();
  const defect = 100 * random() < defectPercent ? defectOf(product, random) : null;
  const holes = products[product].holes.flatMap((hole, index) => {
    if (!defect || !('hole' in defect) || defect.hole !== index) return [hole];
    if (defect.kind === 'missing-hole') return [];
    return [{ ...hole, diameter: hole.diameter + defect.excess }];
  });
  return { product, centre, angleDegrees, holes, defect, grain };
}

function defectOf(name: ProductName, random: () => number): Defect {
  const product = products[name];
  const kind = Math.floor(4 * random());
  const hole = Math.floor(random() * product.holes.length);
  if (kind === 0) return { kind: 'missing-hole', hole };
  if (kind === 1) return { kind: 'oversize-hole', hole, excess: mix(1.2, 2.5, random()) };
  if (kind === 2) {
    return { kind: 'chipped-edge', at: product.edgePoint(random()), radius: mix(3, 5, random()) };
  }
  const { x, y } = product.facePoint(random());
  const direction = Math.PI * random();
  const half = mix(8, 14, random());
  const [dx, dy] = [half * Math.cos(direction), half * Math.sin(direction)];
  return { kind: 'scratch', from: { x: x - dx, y: y - dy }, to: { x: x + dx, y: y + dy } };
}
