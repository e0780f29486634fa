import {
  boxOf,
  type Finding,
  type LineFigure,
  moved,
  outlineOf,
  type Pose,
  UNMOVED,
} from '../../../sdk-worker.ts';
import { turnOf } from './pattern-fit.ts';
import type { Model } from './pattern-model.ts';
import type { Part } from './pattern-search.ts';

export const DEGREE = Math.PI / 180;

/** Through the pattern's middle, and from left to right as it was taught. */
function axisOf({ region, centre }: Model, pose: Pose): LineFigure {
  const half = boxOf(region).width / 2;
  return {
    kind: 'line',
    from: moved({ x: centre.x - half, y: centre.y }, pose),
    to: moved({ x: centre.x + half, y: centre.y }, pose),
  };
}

/** What the tool says of one part. */
export function instanceOf(model: Model, match: Part): Finding {
  const { x, y, scale, beyondChance: score } = match;
  const angle = turnOf(match.angle);
  const pose = {
    ...moved({ x: -model.centre.x, y: -model.centre.y }, match),
    angle,
    ...(scale !== 1 && { scale }),
  };
  const position = { kind: 'point', x, y } as const;
  const axis = axisOf(model, pose);
  return {
    measurements: { score: 100 * score, x, y, angle: angle / DEGREE, scale },
    traces: {
      x: { measures: 'x', of: position },
      y: { measures: 'y', of: position },
      angle: { measures: 'direction', of: axis, since: axisOf(model, UNMOVED) },
    },
    figures: { position, axis },
    shapes: [...outlineOf(model.region, pose), { kind: 'cross', x, y }],
    pose,
  };
}
