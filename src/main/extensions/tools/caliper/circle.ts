import {
  fitCircle,
  moved,
  type Phrase,
  type Point,
  phrase,
  type Shape,
  type ToolInput,
  type ToolOutput,
} from '../../../sdk-worker.ts';
import {
  type Contour,
  coverageOf,
  deviationOf,
  flawsOf,
  isFound,
  type Probe,
  steadiestContour,
} from '../pixels/contour.ts';
import { TOO_MUCH_LEFT_OUT } from '../pixels/exclusions.ts';
import { isInside, OUTSIDE } from '../pixels/grey.ts';
import type { CaliperParams } from './definition.ts';

const RAYS = 72;
/** A shorter arc says too little of its centre. */
const LEAST_RAYS = RAYS / 4;

/** In pixels. The pixels themselves blur a sharp edge by this much. */
const SHARP = 0.55;
/** What is softer still is rather a chamfer than a blur, and a chamfer moves nothing. */
const MOST_BLUR = 2;

const NO_CIRCLE = { measurements: {}, failure: phrase('tool.no-circle', 'No circle was found') };

function broken({ kept, asked }: Contour): Phrase {
  return phrase('tool.circle-broken', 'Only {found} of {asked} calipers found the circle', {
    found: kept.length,
    asked,
  });
}

function raysOf(centre: Point, radius: number, reach: number): Probe[] {
  return Array.from({ length: RAYS }, (_, ray) => {
    const angle = (2 * Math.PI * ray) / RAYS;
    return {
      origin: centre,
      towards: { x: Math.cos(angle), y: Math.sin(angle) },
      start: Math.max(0, radius - reach),
      expected: radius,
      end: radius + reach,
      // A wider ray would average the curve into the edge.
      width: radius > 30 ? 3 : 1,
    };
  });
}

/** Blur draws a round edge towards its centre, by its variance over the diameter. This undoes it. */
function sharpened(contour: Contour): Contour {
  const { x, y, radius } = fitCircle(contour.kept);
  // The rule holds for a blur that is small beside the radius.
  const blur = Math.min(contour.blur, MOST_BLUR, radius / 3);
  if (!(blur > SHARP)) return contour;
  const growth = 1 + (blur ** 2 - SHARP ** 2) / (2 * radius ** 2);
  const grown = new Map(
    contour.all.map((point) => [
      point,
      { x: x + growth * (point.x - x), y: y + growth * (point.y - y) },
    ]),
  );
  const kept = contour.kept.map((point) => grown.get(point) ?? point);
  return { ...contour, all: [...grown.values()], kept };
}

export function aroundCircle(
  region: Point & { radius: number },
  input: ToolInput<CaliperParams>,
): ToolOutput {
  const { image, params, pose } = input;
  const { scale = 1 } = pose;
  const centre = moved(region, pose);
  const [radius, reach] = [scale * region.radius, scale * params.reach];
  const outer = radius + reach;
  if (![-outer, outer].every((shift) => isInside(image, centre.x + shift, centre.y + shift)))
    return OUTSIDE;

  const rays = raysOf(centre, radius, reach);
  const contour = sharpened(steadiestContour('circle', rays, input, 2 * radius));
  if (contour.asked < LEAST_RAYS) return TOO_MUCH_LEFT_OUT;
  const circle = fitCircle(contour.kept, centre);
  if (!isFound(contour) || !Number.isFinite(circle.radius)) return NO_CIRCLE;
  const { x, y } = circle;
  const shapes: Shape[] = [{ kind: 'circle', x, y, radius: circle.radius }];
  if (coverageOf(contour) < params.min_coverage)
    return { measurements: {}, failure: broken(contour), shapes: [...shapes, ...flawsOf(contour)] };
  return {
    measurements: {
      diameter: 2 * circle.radius,
      // Dust or a burr does not pull the circle, but it shows here.
      deviation: deviationOf(circle, contour.all),
      x,
      y,
    },
    traces: {
      diameter: { measures: 'diameter', of: circle },
      deviation: { measures: 'deviation', of: circle, points: contour.all },
      x: { measures: 'x', of: circle },
      y: { measures: 'y', of: circle },
    },
    figures: { circle },
    shapes,
  };
}
