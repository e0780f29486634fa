import { ENLARGED, edgesOf, redrawn, runAround, spreadOf } from './bar-edges.ts';
import { STEP, type Strip } from './bar-strip.ts';
import { BAR_FORMATS, type Code, decode } from './zxing.ts';

/** A text, and from where to where across the bars it was read. */
export interface Span {
  code: Code;
  from: number;
  to: number;
}

/** One slice of a strip, across all of its bars. Places are the strip's `u`. */
export interface Band {
  /** How far it can be seen. */
  start: number;
  end: number;
  edges: number[];
  read: Span | undefined;
}

/** Where the bands lie, as shares of the bars' height. The first three are far apart. */
const PLACES = [4, 1, 7, 3, 5, 2, 6, 0, 8].map((place) => (place + 0.5) / 9);
/** Shares of the contrast that count as an edge: one that noise does not reach, then one that blurred bars do. */
const LEAST_STEPS = [0.2, 0.08];
/** No code has fewer. */
const LEAST_EDGES = 20;

const ONE_LINE = {
  formats: BAR_FORMATS,
  binarizer: 'FixedThreshold',
  minLineCount: 1,
  tryRotate: false,
  tryInvert: false,
  tryDownscale: false,
} as const;

async function readBand(strip: Strip, v: number, thickness: number): Promise<Band> {
  const { start, profile } = strip.profileAt(v, thickness);
  const uOf = (sample: number): number => start + sample * STEP;
  const end = uOf(profile.length);
  let clearEdges: number[] | undefined;
  for (const share of LEAST_STEPS) {
    const edges = edgesOf(profile, share * strip.contrast);
    if (edges.length === clearEdges?.length) break;
    clearEdges ??= edges;
    const run = runAround(edges, -start / STEP);
    if (!run || run[1] - run[0] < LEAST_EDGES) continue;
    const line = redrawn(edges, spreadOf(edges, run), profile.length);
    const read = (await decode(line, ONE_LINE))
      .map((code): Span => {
        const places = code.corners.map(({ x }) => uOf(x / ENLARGED));
        return { code, from: Math.min(...places), to: Math.max(...places) };
      })
      .find(({ from, to }) => from <= 0 && to >= 0);
    if (read) return { start, end, edges: edges.map(uOf), read };
  }
  return { start, end, edges: (clearEdges ?? []).map(uOf), read: undefined };
}

/** Reads a strip in bands, each free of noise and of the ink's spread, for as long as more are asked for. */
export async function* bandsOf(strip: Strip): AsyncGenerator<Band> {
  const height = strip.bottom - strip.top;
  const thickness = Math.min(8, Math.max(1, height / PLACES.length));
  for (const place of PLACES) yield await readBand(strip, strip.top + place * height, thickness);
}
