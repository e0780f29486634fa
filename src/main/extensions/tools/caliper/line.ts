import {
  type LineFigure,
  middleOf,
  type Plane,
  type Point,
  type PointFigure,
  phrase,
  type Shape,
  type ToolOutput,
  type Trace,
  toImage,
  toPlane,
} from '../../../sdk-worker.ts';
import { edgesAlong } from '../pixels/edges.ts';
import { type Grey, isInside, OUTSIDE } from '../pixels/grey.ts';
import type { CaliperParams } from './definition.ts';
import { edgeAndPair } from './pairs.ts';

const NO_EDGE = phrase('tool.no-edge', 'No edge was found');

/** In perspective, the middle of a width is not halfway between its pixels. */
function middleOn(plane: Plane | undefined, start: Point, end: Point): PointFigure {
  const middle = middleOf({ kind: 'line', from: toPlane(plane, start), to: toPlane(plane, end) });
  return { kind: 'point', ...toImage(plane, middle) };
}

export function alongLine(
  grey: Grey,
  from: Point,
  to: Point,
  params: CaliperParams,
  plane: Plane | undefined,
): ToolOutput {
  if (![from, to].every(({ x, y }) => isInside(grey, x, y))) return OUTSIDE;
  const length = Math.hypot(to.x - from.x, to.y - from.y);
  const edges = length < 1 ? [] : edgesAlong(grey, from, to, params.band, params.contrast);
  const { edge, pair } = edgeAndPair(edges, params);
  if (!edge) return { measurements: { edges: edges.length }, failure: NO_EDGE };

  const [dx, dy] = [(to.x - from.x) / length, (to.y - from.y) / length];
  const pointAt = (along: number, aside = 0): PointFigure => ({
    kind: 'point',
    x: from.x + along * dx - aside * dy,
    y: from.y + along * dy + aside * dx,
  });
  const stretch = (start: number, end: number): Trace => {
    const line: LineFigure = { kind: 'line', from: pointAt(start), to: pointAt(end) };
    return { measures: 'length', of: line };
  };
  const markSize = Math.max(6, params.band / 2);
  const marks = [...new Set([...(pair ?? []), edge])].map(
    ({ at }): Shape => ({
      kind: 'path',
      points: [pointAt(at, -markSize), pointAt(at, markSize)],
      closed: false,
    }),
  );
  const ofEdge = {
    measurements: { edges: edges.length, position: edge.at },
    traces: { position: stretch(0, edge.at) },
    figures: { edge: pointAt(edge.at) },
    shapes: marks,
  };
  if (!pair) return ofEdge;

  const [start, end] = [pair[0].at, pair[1].at];
  const middle = middleOn(plane, pointAt(start), pointAt(end));
  return {
    measurements: { ...ofEdge.measurements, width: end - start },
    traces: { ...ofEdge.traces, width: stretch(start, end) },
    figures: { ...ofEdge.figures, start: pointAt(start), end: pointAt(end), middle },
    shapes: marks,
  };
}
