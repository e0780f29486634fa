import {
  type Figure,
  middleOf,
  phrase,
  type ToolInput,
  type ToolOutput,
} from '../../../sdk-worker.ts';
import { circleThrough } from './circle.ts';
import type { GeometryParams } from './definition.ts';
import { failed, ofTwo } from './of-two.ts';

const NOT_CHOSEN = phrase('tool.geometry-not-chosen', 'Its two inputs have not both been chosen');
const SAME_TWICE = phrase('tool.geometry-same-twice', 'Both inputs are the same');
const NO_DIRECTION = phrase(
  'tool.geometry-no-direction',
  'A line runs between two points that are the same',
);

const hasNoDirection = (figure: Figure): boolean =>
  figure.kind === 'line' && figure.from.x === figure.to.x && figure.from.y === figure.to.y;

export function run({ params, inputs = {} }: ToolInput<GeometryParams>): ToolOutput {
  const figuresOf = (reference: string): Figure[] =>
    (inputs[reference] ?? []).filter((value) => typeof value === 'object');
  if (params.measure === 'circle')
    return circleThrough([...new Set(params.points)].flatMap(figuresOf).map(middleOf));

  const [first] = params.first === null ? [] : figuresOf(params.first);
  const [second] = params.second === null ? [] : figuresOf(params.second);
  if (!first || !second) return failed(NOT_CHOSEN);
  // A circle is always concentric with itself, and such a slip would pass every part.
  if (params.first === params.second) return failed(SAME_TWICE);
  if ([first, second].some(hasNoDirection)) return failed(NO_DIRECTION);
  return ofTwo[params.measure](first, second);
}
