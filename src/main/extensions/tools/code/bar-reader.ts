import type { Point } from '../../../sdk-worker.ts';
import type { Grey } from '../pixels/grey.ts';
import { type Band, bandsOf } from './bar-bands.ts';
import { stripedPlaces, stripesAlong, TILE } from './bar-direction.ts';
import { isBeyondDoubt, type Sighting, weigh } from './bar-evidence.ts';
import { type Lead, Strip } from './bar-strip.ts';
import {
  type Box,
  boxAround,
  distance,
  encloses,
  middleOf,
  negativeOf,
  type Picture,
  turned,
} from './picture.ts';
import { BAR_FORMATS, type Code, decode, type Read } from './zxing.ts';

/** A region's picture, and where it lies in the image. */
export interface Scene {
  grey: Grey;
  bounds: Box;
  picture: Picture;
  /** Whether a point of the picture belongs to the region. */
  covers(point: Point): boolean;
}

/** Pixels around the region in which to look whether bars go on. */
const SURROUNDINGS = 80;
/** Striped places that may give nothing, so that a striped scene takes no longer. */
const MOST_MISSES = 4;

const shifted = (point: Point, by: Point, sign = 1): Point => ({
  x: point.x + sign * by.x,
  y: point.y + sign * by.y,
});

function viewOf({ grey, bounds }: Scene): Box {
  const x = Math.max(0, bounds.x - SURROUNDINGS);
  const y = Math.max(0, bounds.y - SURROUNDINGS);
  const right = Math.min(grey.width, bounds.x + bounds.width + SURROUNDINGS);
  const bottom = Math.min(grey.height, bounds.y + bounds.height + SURROUNDINGS);
  return { x, y, width: right - x, height: bottom - y };
}

/** The ends of the line through the middle of a read. */
function axisOf({ corners: [a, b, c, d] }: Code): [Point, Point] {
  return [middleOf([a!, d!]), middleOf([b!, c!])];
}

const isStacked = ({ symbology }: Code): boolean => symbology.endsWith('Stacked');

/** Glare, a crease or a scratch can part the bars of one code. */
function isSame(one: Code, other: Code): boolean {
  if (one.text !== other.text) return false;
  const length = distance(...axisOf(one));
  const [a, b, c, d] = one.corners;
  const endsOfBars = [middleOf([a!, b!]), middleOf([c!, d!])];
  return (
    distance(middleOf(one.corners), middleOf(other.corners)) < length / 2 ||
    endsOfBars.some((end) => encloses(other.corners, end, length / 8))
  );
}

/** Finds the 1D codes of a scene and weighs the evidence for each. Corners are in the picture. */
class BarReader {
  readonly #scene: Scene;
  readonly codes: Code[] = [];
  /** The outlines of what has been weighed, whatever came of it. */
  readonly #settled: Point[][] = [];

  constructor(scene: Scene) {
    this.#scene = scene;
  }

  isSettled(point: Point, margin: number): boolean {
    return this.#settled.some((outline) => encloses(outline, point, margin));
  }

  /** The read with the most lines at each place leads, and the others there are its rivals. */
  async weighReads(reads: Read[], isLightOnDark: boolean): Promise<void> {
    let open = reads.toSorted((a, b) => b.lines - a.lines);
    const taken = new Map<Read, Code>();
    for (let read = open[0]; read; read = open[0]) {
      const [from, to] = axisOf(read);
      const middle = middleOf([from, to]);
      if (this.isSettled(middle, 2)) {
        open = open.slice(1);
        continue;
      }
      const { across } = stripesAlong(this.#scene.picture, from, to);
      const length = Math.abs((to.x - from.x) * across.x + (to.y - from.y) * across.y);
      const strip = this.#stripOnBars({ middle, across, length, isLightOnDark });
      const outline = this.#outlineOf(strip, -length / 2, length / 2);
      const here = open.filter(
        (other) => other === read || encloses(outline, middleOf(other.corners), 2),
      );
      open = open.filter((other) => !here.includes(other));
      const again = isStacked(read) ? await this.#readUpright(read, across, isLightOnDark) : [];
      const code = await this.#read(strip, [...here, ...again]);
      this.#settled.push(code?.corners ?? outline);
      if (code) taken.set(read, code);
    }
    for (const code of reads.flatMap((read) => taken.get(read) ?? [])) this.#add(code);
  }

  /** Reads bars that no scan line of zxing crosses whole, or that it cannot make out. */
  async readPlaces(places: ReturnType<typeof stripedPlaces>): Promise<void> {
    const missed: Point[][] = [];
    for (const { x, y, across } of places) {
      const middle = { x, y };
      if (missed.length >= 2 * MOST_MISSES) return;
      if (missed.some((outline) => encloses(outline, middle))) continue;
      for (const isLightOnDark of [false, true]) {
        if (this.isSettled(middle, TILE / 2)) break;
        const ends = [-1.5, 1.5].map((side) => shifted(middle, across, side * TILE));
        const closer = stripesAlong(this.#scene.picture, ends[0]!, ends[1]!).across;
        const strip = this.#stripOf({ middle, across: closer, length: 3 * TILE, isLightOnDark });
        const code = await this.#read(strip, []);
        if (code) {
          this.#add(code);
          this.#settled.push(code.corners);
        } else missed.push(this.#outlineOf(strip, -4 * TILE, 4 * TILE));
      }
    }
  }

  #add(code: Code): void {
    if (!this.codes.some((other) => isSame(code, other))) this.codes.push(code);
  }

  /** No band holds all rows of a stacked code, so its second reading is of the whole. */
  async #readUpright(read: Read, across: Point, isLightOnDark: boolean): Promise<Read[]> {
    const { picture } = this.#scene;
    const reach = distance(read.corners[0]!, read.corners[2]!);
    const box = boxAround(picture, middleOf(read.corners), reach);
    const { upright, back } = turned(picture, box, across);
    const seen = isLightOnDark ? negativeOf(upright) : upright;
    return (await decode(seen, { formats: ['DataBar'], tryInvert: false }))
      .map((other) => ({ ...other, corners: other.corners.map(back) }))
      .filter(({ corners }) => encloses(corners, middleOf(read.corners)));
  }

  #stripOf(lead: Lead): Strip {
    const { grey, bounds } = this.#scene;
    return new Strip(grey, viewOf(this.#scene), { ...lead, middle: shifted(lead.middle, bounds) });
  }

  /** The middle of a read can lie on a scratch, or in the gap between two equal codes. */
  #stripOnBars(lead: Lead): Strip {
    const own = this.#stripOf(lead);
    const { middle, across, length } = lead;
    const along = { x: -across.y, y: across.x };
    for (const side of [-1, 1]) {
      const beside = { ...lead, middle: shifted(middle, along, (side * length) / 16) };
      const strip = this.#stripOf(beside);
      if (strip.contrast > 3 * own.contrast) return strip;
    }
    return own;
  }

  #outlineOf(strip: Strip, from: number, to: number): Point[] {
    return [
      strip.pointAt(from, strip.top),
      strip.pointAt(to, strip.top),
      strip.pointAt(to, strip.bottom + 1),
      strip.pointAt(from, strip.bottom + 1),
    ].map((corner) => shifted(corner, this.#scene.bounds, -1));
  }

  async #read(strip: Strip, reads: Read[]): Promise<Code | undefined> {
    const { bounds } = this.#scene;
    const sightings = reads.map((code): Sighting => {
      const ends = axisOf(code).map((end) => strip.uOf(shifted(end, bounds)));
      return { code, lines: code.lines, from: Math.min(...ends), to: Math.max(...ends) };
    });
    const bands: Band[] = [];
    for await (const band of bandsOf(strip)) {
      bands.push(band);
      if (isBeyondDoubt(sightings, bands)) break;
      if (reads.length === 0 && bands.length === 3 && !bands.some(({ read }) => read)) break;
    }
    // A DataBar has no quiet zones to tell bars from spaces, and its negative can be another one.
    if (weigh(sightings, bands)?.code.symbology === 'DataBar')
      for await (const band of bandsOf(strip.negative())) bands.push(band);
    const best = weigh(sightings, bands);
    if (!best) return undefined;
    const seen = reads.find(({ text }) => text === best.code.text);
    const outline = this.#outlineOf(strip, best.from, best.to);
    // The strip holds only one row of a stacked code.
    const code = seen && isStacked(seen) ? seen : { ...best.code, corners: outline };
    return seen || axisOf(code).every(this.#scene.covers) ? code : undefined;
  }
}

/** `reads` are those of zxing in the picture, even of a single line. `others` are its 2D codes. */
export async function readBars(scene: Scene, reads: Read[], others: Code[]): Promise<Code[]> {
  const reader = new BarReader(scene);
  await reader.weighReads(reads, false);
  if (reader.codes.length + others.length === 0) {
    const options = { formats: BAR_FORMATS, minLineCount: 1, tryInvert: false };
    await reader.weighReads(await decode(negativeOf(scene.picture), options), true);
  }
  const places = stripedPlaces(scene.picture).filter(
    (place) =>
      !reader.isSettled(place, TILE / 2) &&
      !others.some(({ corners }) => encloses(corners, place, TILE / 2)),
  );
  await reader.readPlaces(places);
  return reader.codes;
}
