import {
  fitLine,
  footOn,
  type LineFigure,
  middleOf,
  moved,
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
  contourOf,
  coverageOf,
  deviationOf,
  flawsOf,
  isFound,
  type Probe,
} from '../pixels/contour.ts';
import { SMOOTHING } from '../pixels/edges.ts';
import { TOO_MUCH_LEFT_OUT } from '../pixels/exclusions.ts';
import { isInside, OUTSIDE } from '../pixels/grey.ts';
import type { EdgeParams } from './definition.ts';
import { cornersOfStrip, outlineOfStrip, probesOf } from './search.ts';

/** Fewer points lie on one line by chance. */
const LEAST_CALIPERS = 5;
/** In pixels. */
const MOST_SMOOTHING = 3;
/** Enough to follow an edge that the lens bends. Shapes are stored with every result. */
const STRETCHES_DRAWN = 16;

const NO_LINE = phrase('tool.edge-not-drawn', 'No line has been drawn along the edge');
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

/**
 * Noise moves a soft edge less when it is smoothed more, so such an edge is searched again. The
 * smoothing stays well short of the next edge, which would pull it.
 */
function steadiestContour(probes: Probe[], input: ToolInput<EdgeParams>): Contour {
  const contour = contourOf('line', probes, input);
  const smoothing = Math.min(1.5 * contour.blur, contour.clearance / 6, MOST_SMOOTHING);
  const isSoft = isFound(contour) && smoothing > SMOOTHING;
  return isSoft ? contourOf('line', probes, input, smoothing) : contour;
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

export function run(input: ToolInput<EdgeParams>): ToolOutput {
  const { image, params, pose, plane } = input;
  if (!params.region) return { measurements: {}, failure: NO_LINE };
  const { x, y, to_x, to_y } = params.region;
  const { scale = 1 } = pose;
  const asDrawn = lineOf({ x, y }, { x: to_x, y: to_y });
  const line = lineOf(moved(asDrawn.from, pose), moved(asDrawn.to, pose));
  const strip = { line, reach: scale * params.reach };
  const probes = probesOf(strip, Math.max(1, Math.round(scale * params.band)));
  if (probes.length < LEAST_CALIPERS) return { measurements: {}, failure: TOO_SHORT };
  const outline = outlineOfStrip(strip);
  if (!cornersOfStrip(strip).every((corner) => isInside(image, corner.x, corner.y)))
    return { ...OUTSIDE, shapes: outline };

  const contour = steadiestContour(probes, input);
  if (contour.asked < LEAST_CALIPERS) return { ...TOO_MUCH_LEFT_OUT, shapes: outline };
  const isEnough = isFound(contour) && contour.kept.length >= LEAST_CALIPERS;
  const output = isEnough ? measured(contour, asDrawn, line, plane) : notFound(contour);
  return { ...output, shapes: [...outline, ...(output.shapes ?? []), ...flawsOf(contour)] };
}
