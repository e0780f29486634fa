import { moved, outlineOf, phrase, type ToolInput, type ToolOutput } from '../../../sdk-worker.ts';
import { greyOf } from '../pixels/grey.ts';
import { aligned, boxToTeach, modelOf, pack, UNTAUGHT } from '../pixels/taught.ts';
import type { LocateParams } from './definition.ts';
import { buildModel, type Facts } from './pattern-model.ts';
import { search, turnOf } from './pattern-search.ts';

const DEGREE = Math.PI / 180;

export function teach(input: ToolInput<LocateParams>): Uint8Array {
  const grey = greyOf(input);
  const box = boxToTeach(input.params.region, input.pose, grey);
  const region = input.params.region ?? { shape: 'rectangle', ...box };
  const taught = {
    box,
    facts: { region } satisfies Facts,
    planes: [aligned(grey, box, input.pose)],
  };
  buildModel(taught);
  return pack(taught);
}

export function run(input: ToolInput<LocateParams>): ToolOutput {
  const { params, taught } = input;
  if (!taught) return UNTAUGHT;
  const model = modelOf(taught, 'locate', buildModel);
  const match = search(greyOf(input), model, params.angle_range * DEGREE, params.min_score / 100);
  const score = 100 * (match?.score ?? 0);
  if (!match || score < params.min_score)
    return {
      measurements: { score },
      failure: phrase('tool.not-located', 'The part was not located'),
    };

  const { x, y } = match;
  const angle = turnOf(match.angle);
  const pose = { ...moved({ x: -model.centre.x, y: -model.centre.y }, match), angle };
  const shapes = [...outlineOf(model.region, pose), { kind: 'cross', x, y } as const];
  return { measurements: { score, x, y, angle: angle / DEGREE }, shapes, pose };
}
