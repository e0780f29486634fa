import {
  fitLine,
  footOn,
  type LineFigure,
  middleOf,
  moved,
  type Phrase,
  type Plane,
  type Point,
  type PointFigure,
  phrase,
  type Shape,
  type ToolInput,
  type ToolOutput,
  toImage,
  toPlane,
} from '../../../sdk-worker.ts';
import {
  type Contour,
  coverageOf,
  deviationOf,
  flawsOf,
  isFound,
  steadiestContour,
} from '../pixels/contour.ts';
import { TOO_MUCH_LEFT_OUT } from '../pixels/exclusions.ts';
import { isInside, OUTSIDE } from '../pixels/grey.ts';
import type { EdgeParams } from './definition.ts';
import { cornersOfStrip, outlineOfStrip, probesOf, type Strip, stripsOver } from './search.ts';

/** Fewer points lie on one line by chance. */
const LEAST_CALIPERS = 5;
/** Enough to follow an edge that the lens bends. Shapes are stored with every result. */
const STRETCHES_DRAWN = 16;

const TOO_SHORT = phrase(
  'tool.edge-too-short',
  'The line is too short for {least} calipers of this width',
  { least: LEAST_CALIPERS },
);

const lineOf = (from: Point, to: Point): LineFigure => ({ kind: 'line', from, to });

const directionOf = ({ from, to }: LineFigure): number =>
  (Math.atan2(to.y - from.y, to.x - from.x) * 180) / Math.PI;

/**
 * Whether the line was drawn to the left or upwards. Its angle is then that of its reverse, so that
 * a level edge reads about 0 and an upright one about 90, far from the jump at 180.
 */
function isBackwards({ from, to }: LineFigure, plane: Plane | undefined): boolean {
  const direction = directionOf(lineOf(toPlane(plane, from), toPlane(plane, to)));
  return direction <= -45 || direction > 135;
}

/** The point of the edge beside the region's middle. A gap at one end does not move it. */
function middleOfEdge(points: Point[], region: LineFigure, plane: Plane | undefined): PointFigure {
  const onPlane = fitLine(points.map((point) => toPlane(plane, point)));
  const foot = footOn(onPlane, toPlane(plane, middleOf(region)));
  return { kind: 'point', ...toImage(plane, foot) };
}

function pathThrough(points: Point[]): Shape {
  const stride = Math.ceil(points.length / STRETCHES_DRAWN);
  const few = points.filter((_, at) => at % stride === 0 || at === points.length - 1);
  return { kind: 'path', points: few, closed: false };
}

function measured(
  contour: Contour,
  asDrawn: LineFigure,
  region: LineFigure,
  plane: Plane | undefined,
): ToolOutput {
  const { kept, all } = contour;
  const fitted = fitLine(kept);
  const line = { ...fitted, from: footOn(fitted, region.from), to: footOn(fitted, region.to) };
  const forAngle = isBackwards(asDrawn, plane) ? fitLine(kept.toReversed()) : fitted;
  const middle = middleOfEdge(kept, region, plane);
  return {
    measurements: {
      // A burr or a nick does not pull the line, but it shows here.
      straightness: deviationOf(line, all),
      angle: directionOf(forAngle),
      x: middle.x,
      y: middle.y,
      coverage: coverageOf(contour),
      found: kept.length,
    },
    traces: {
      straightness: { measures: 'deviation', of: line, points: all },
      angle: { measures: 'direction', of: forAngle },
      x: { measures: 'x', of: middle },
      y: { measures: 'y', of: middle },
    },
    figures: { line, middle },
    shapes: [pathThrough(kept)],
  };
}

function notFound(contour: Contour): ToolOutput {
  const [found, asked] = [contour.kept.length, contour.asked];
  return {
    measurements: { coverage: coverageOf(contour), found },
    failure: phrase(
      'tool.no-straight-edge',
      'Only {found} of {asked} calipers found a straight edge',
      { found, asked },
    ),
  };
}

/**
 * A gap that is deeper than the search gives no point, and would pass a limit on the straightness
 * that a shallower one fails. A limit on the coverage says how much of a gap is allowed.
 */
function objectionToGap({ missed, asked }: Contour, { limits }: EdgeParams): Phrase | undefined {
  const mustBeStraight = (limits?.straightness?.max ?? null) !== null;
  const mayHaveGaps = (limits?.coverage?.min ?? null) !== null;
  if (missed.length === 0 || !mustBeStraight || mayHaveGaps) return undefined;
  return phrase(
    'tool.edge-gap',
    '{missed} of {asked} calipers found no edge, so its straightness is not known',
    { missed: missed.length, asked },
  );
}

function searched(
  strip: Strip,
  asDrawn: LineFigure,
  band: number,
  input: ToolInput<EdgeParams>,
): ToolOutput {
  const { image, params, plane } = input;
  const probes = probesOf(strip, band);
  if (probes.length < LEAST_CALIPERS) return { measurements: {}, failure: TOO_SHORT };
  const outline = outlineOfStrip(strip);
  if (!cornersOfStrip(strip).every((corner) => isInside(image, corner.x, corner.y)))
    return { ...OUTSIDE, shapes: outline };

  const contour = steadiestContour('line', probes, input);
  if (contour.asked < LEAST_CALIPERS) return { ...TOO_MUCH_LEFT_OUT, shapes: outline };
  const isEnough = isFound(contour) && contour.kept.length >= LEAST_CALIPERS;
  const output = isEnough
    ? { ...measured(contour, asDrawn, strip.line, plane), failure: objectionToGap(contour, params) }
    : notFound(contour);
  return { ...output, shapes: [...outline, ...(output.shapes ?? []), ...flawsOf(contour)] };
}

/** The level search counts, unless more of the upright one's calipers find an edge. */
function inWholeImage(input: ToolInput<EdgeParams>): ToolOutput {
  const coverageIn = ({ measurements }: ToolOutput): number => measurements.coverage ?? 0;
  return stripsOver(input.image)
    .map((strip) => searched(strip, strip.line, input.params.band, input))
    .reduce((best, output) => (coverageIn(output) > coverageIn(best) ? output : best));
}

export function run(input: ToolInput<EdgeParams>): ToolOutput {
  const { params, pose } = input;
  if (!params.region) return inWholeImage(input);
  const { x, y, to_x, to_y } = params.region;
  const { scale = 1 } = pose;
  const asDrawn = lineOf({ x, y }, { x: to_x, y: to_y });
  const line = lineOf(moved(asDrawn.from, pose), moved(asDrawn.to, pose));
  const band = Math.max(1, Math.round(scale * params.band));
  return searched({ line, reach: scale * params.reach }, asDrawn, band, input);
}
