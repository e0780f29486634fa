import {
  moved,
  type Point,
  phrase,
  type Shape,
  type ToolInput,
  type ToolOutput,
} from '../../../sdk-worker.ts';
import { type Edge, edgesAlong, observe, solve } from '../pixels/edges.ts';
import { type Grey, greyOf, isInside, OUTSIDE } from '../pixels/grey.ts';
import type { CaliperParams } from './definition.ts';

const RAYS = 72;
/** With fewer rays on one circle, it is something else that was found. */
const LEAST_RAYS = RAYS * 0.6;

type Circle = Point & { radius: number };

function chosen(edges: Edge[], { polarity, edge: which }: CaliperParams): Edge | undefined {
  const fitting = edges.filter(
    ({ contrast }) => polarity === 'any' || contrast > 0 === (polarity === 'dark-to-light'),
  );
  if (which === 'strongest') fitting.sort((a, b) => Math.abs(b.contrast) - Math.abs(a.contrast));
  return fitting.at(which === 'last' ? -1 : 0);
}

function acrossLine(grey: Grey, from: Point, to: Point, params: CaliperParams): ToolOutput {
  const length = Math.hypot(to.x - from.x, to.y - from.y);
  if (![from, to].every(({ x, y }) => isInside(grey, x, y))) return OUTSIDE;
  const edges = length < 1 ? [] : edgesAlong(grey, from, to, params.band, params.contrast);
  const first = chosen(edges, params);
  if (!first)
    return {
      measurements: { edges: edges.length },
      failure: phrase('tool.no-edge', 'No edge was found'),
    };
  const opposite = edges.filter(
    ({ at, contrast }) => at > first.at && contrast * first.contrast < 0,
  );
  const second = chosen(opposite, {
    ...params,
    polarity: 'any',
    edge: params.edge === 'strongest' ? 'strongest' : 'last',
  });
  const [dx, dy] = [(to.x - from.x) / length, (to.y - from.y) / length];
  const mark = ({ at }: Edge): Shape => {
    const reach = Math.max(6, params.band / 2);
    const points = [-reach, reach].map((side) => ({
      x: from.x + at * dx - side * dy,
      y: from.y + at * dy + side * dx,
    }));
    return { kind: 'path', points, closed: false };
  };
  return {
    measurements: {
      edges: edges.length,
      position: first.at,
      ...(second && { width: second.at - first.at }),
    },
    shapes: (second ? [first, second] : [first]).map(mark),
  };
}

function fitCircle(points: Point[], near: Point): Circle {
  const rows = new Float64Array(12);
  for (const point of points) {
    const [x, y] = [point.x - near.x, point.y - near.y];
    observe(rows, 2 * x, 2 * y, 1, x * x + y * y);
  }
  const [x, y, rest] = solve(rows);
  return { x: near.x + x, y: near.y + y, radius: Math.sqrt(rest + x * x + y * y) };
}

function aroundCircle(
  grey: Grey,
  centre: Point,
  radius: number,
  params: CaliperParams,
): ToolOutput {
  const [inner, outer] = [Math.max(0, radius - params.reach), radius + params.reach];
  if (![-outer, outer].every((shift) => isInside(grey, centre.x + shift, centre.y + shift)))
    return OUTSIDE;
  const all = Array.from({ length: RAYS }, (_, ray) => {
    const angle = (2 * Math.PI * ray) / RAYS;
    const at = (distance: number): Point => ({
      x: centre.x + distance * Math.cos(angle),
      y: centre.y + distance * Math.sin(angle),
    });
    // A wider ray would average the curve into the edge.
    const edge = chosen(
      edgesAlong(grey, at(inner), at(outer), radius > 30 ? 3 : 1, params.contrast),
      params,
    );
    return edge ? [at(inner + edge.at)] : [];
  }).flat();

  let points = all;
  let circle = fitCircle(points, centre);
  const off = ({ x, y }: Point): number => Math.hypot(x - circle.x, y - circle.y) - circle.radius;
  // Dust or a burr must not pull the circle. The deviation still shows it.
  for (let round = 0; round < 4 && points.length >= LEAST_RAYS; round++) {
    const median =
      all.map((point) => Math.abs(off(point))).sort((a, b) => a - b)[all.length >> 1] ?? 0;
    points = all.filter(
      (point) =>
        Math.abs(off(point)) <= Math.min(Math.max(0.5, 3 * median), Math.max(2, params.reach / 4)),
    );
    circle = fitCircle(points, centre);
  }
  if (points.length < LEAST_RAYS || !(circle.radius > 0))
    return { measurements: {}, failure: phrase('tool.no-circle', 'No circle was found') };
  const deviation = Math.max(...all.map(off)) - Math.min(...all.map(off));
  const { x, y } = circle;
  return {
    measurements: { diameter: 2 * circle.radius, deviation, x, y },
    shapes: [{ kind: 'circle', ...circle }],
  };
}

export function run(input: ToolInput<CaliperParams>): ToolOutput {
  const { params, pose } = input;
  const grey = greyOf(input);
  const middle = grey.height / 2;
  const { region } = params;
  if (!region) return acrossLine(grey, { x: 0, y: middle }, { x: grey.width, y: middle }, params);
  if (region.shape === 'circle')
    return aroundCircle(grey, moved(region, pose), region.radius, params);
  return acrossLine(
    grey,
    moved(region, pose),
    moved({ x: region.to_x, y: region.to_y }, pose),
    params,
  );
}
