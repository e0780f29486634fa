import { blasted, dotPeen, milled, type Spot, turned } from './finishes.ts';
import { ease, length, mix } from './noise.ts';

/** Lengths are in mm, in the part's own axes: x to the right and y down at an angle of zero. */
export interface Point {
  x: number;
  y: number;
}

export interface Hole extends Point {
  diameter: number;
}

interface Product {
  /** No point of the part is further from its centre. */
  reach: number;
  /** How far it may be turned, either way. */
  maxAngleDegrees: number;
  chamfer: number;
  /** The drilled holes, which a defect may leave out or enlarge. */
  holes: Hole[];
  /** A place on the outline, and one with room for a scratch, for each share from 0 to 1. */
  edgePoint(share: number): Point;
  facePoint(share: number): Point;
  /** The distance to the nearest edge, the drilled holes aside; negative where there is no metal. */
  outline(x: number, y: number): number;
  /** Sets the height and tone. */
  finish(x: number, y: number, spot: Spot): void;
}

const TURN = 2 * Math.PI;

function onCircle(radius: number, turns: number): Point {
  return { x: radius * Math.cos(turns * TURN), y: radius * Math.sin(turns * TURN) };
}

function holeCircle(count: number, radius: number, diameter: number): Hole[] {
  return Array.from({ length: count }, (_, n) => ({
    ...onCircle(radius, (n + 0.5) / count),
    diameter,
  }));
}

/** The distance into a box around (0, 0) with rounded corners. */
function inBox(x: number, y: number, halfWidth: number, halfHeight: number, round: number): number {
  const overX = Math.abs(x) - halfWidth + round;
  const overY = Math.abs(y) - halfHeight + round;
  const outside = length(Math.max(overX, 0), Math.max(overY, 0));
  return round - outside - Math.min(Math.max(overX, overY), 0);
}

/** Goes down a bevel of this width at `depth` 0, onto a floor that the wall shades. */
function stepDown(spot: Spot, depth: number, width: number, floorTone: number): void {
  spot.height -= Math.min(depth, width);
  const shaded = floorTone * (0.5 + 0.5 * ease((depth - width + 0.6) / 4));
  spot.tone = mix(spot.tone, shaded, ease(depth / width));
}

const flangeMark = dotPeen('DN40 PN16');

const flange: Product = {
  reach: 75,
  maxAngleDegrees: 180,
  chamfer: 1.2,
  holes: holeCircle(4, 55, 18),
  edgePoint: (share) => onCircle(75, share),
  facePoint: (share) => onCircle(33, share),
  outline(x, y) {
    const radius = length(x, y);
    return Math.min(75 - radius, radius - 22.25);
  },
  finish(x, y, spot) {
    const radius = length(x, y);
    const face = turned(x, y, radius, spot);
    // The sealing face is serrated.
    spot.tone = face * (radius < 43 ? 1.14 + 0.1 * Math.sin(radius * 7) : 1.14);
    if (radius > 43) stepDown(spot, radius - 43, 1.3, face * 0.93);
    if (y < -50 && radius > 58 && radius < 68)
      flangeMark(Math.atan2(x, -y) * 63, 63 - radius, spot);
  },
};

const TEETH = 24;
/** Radii of a gear of module 5 with a pressure angle of 20 degrees. */
const TIP = 65;
const ROOT = 53.75;
const BASE = 60 * Math.cos((20 / 360) * TURN);
const gearMark = dotPeen('Z24');

/** The angle through which an involute has unwound at this radius. */
function involute(radius: number): number {
  const tangent = Math.sqrt(Math.max(0, (radius / BASE) ** 2 - 1));
  return tangent - Math.atan(tangent);
}
const HALF_TOOTH_AT_BASE = TURN / TEETH / 4 + involute(60);

const gear: Product = {
  reach: TIP,
  maxAngleDegrees: 180,
  chamfer: 0.65,
  holes: holeCircle(6, 35, 13),
  edgePoint: (share) => onCircle(TIP, Math.floor(share * TEETH) / TEETH),
  facePoint: (share) => onCircle(46, share),
  outline(x, y) {
    const radius = length(x, y);
    if (radius < 45) return Math.min(radius - 13, -inBox(x, y + 10, 4, 6.3, 0.5));
    const teeth = (Math.atan2(y, x) / TURN) * TEETH;
    const offCentre = (Math.abs(teeth - Math.round(teeth)) / TEETH) * TURN;
    const flank = (HALF_TOOTH_AT_BASE - involute(radius) - offCentre) * Math.min(radius, BASE);
    const tooth = Math.min(flank, TIP - radius);
    const fillet = Math.max(0, 1.8 - Math.abs(tooth - (ROOT - radius)));
    return Math.max(tooth, ROOT - radius) + (fillet * fillet) / 7.2;
  },
  finish(x, y, spot) {
    const radius = length(x, y);
    spot.tone = 1.1 * turned(x, y, radius, spot);
    const intoWeb = Math.min(radius - 24, 46 - radius);
    if (intoWeb > 0) stepDown(spot, intoWeb, 1.4, blasted(x, y, spot));
    else gearMark(x, y - 18.5, spot);
  },
};

const bracketMark = dotPeen('MB 120');
const BRACKET_HOLES: Hole[] = [
  { x: -56, y: 30, diameter: 11 },
  { x: 56, y: 30, diameter: 11 },
  { x: -24, y: -36, diameter: 6.8 },
  { x: 24, y: -36, diameter: 6.8 },
];

const bracket: Product = {
  reach: 85,
  maxAngleDegrees: 18,
  chamfer: 0.9,
  holes: BRACKET_HOLES,
  edgePoint: (share) => ({ x: mix(-60, 60, share), y: 48 }),
  facePoint: (share) => ({ x: mix(-30, 30, share), y: 14 }),
  outline(x, y) {
    const foot = inBox(x, y - 29, 72, 19, 7);
    const upright = inBox(x, y + 5, 35, 43, 12);
    const atFillet = Math.abs(x) > 20 && Math.abs(x) < 44 && y > 1 && y < 20;
    const body = atFillet ? length(Math.abs(x) - 44, y - 1) - 9 : Math.max(foot, upright);
    return Math.min(body, length(x, y + 14) - 14, -inBox(x, y - 35, 24, 4.5, 4.5));
  },
  finish(x, y, spot) {
    spot.tone = milled(x, y, spot);
    const fromBore = length(x, y + 14);
    if (fromBore < 22) stepDown(spot, 22 - fromBore, 0.9, 1.15 * turned(x, y + 14, fromBore, spot));
    const sideways = x - Math.sign(x) * 56;
    const fromScrew = length(sideways, y - 30);
    if (fromScrew < 10.5) {
      stepDown(spot, 10.5 - fromScrew, 0.7, turned(sideways, y - 30, fromScrew, spot));
    }
    bracketMark(x, y - 21, spot);
  },
};

export const products = { flange, gear, bracket };
export type ProductName = keyof typeof products;
