import { moved, type ToolInput, type ToolOutput } from '../../../sdk-worker.ts';
import { greyOf } from '../pixels/grey.ts';
import { aroundCircle } from './circle.ts';
import type { CaliperParams } from './definition.ts';
import { alongLine } from './line.ts';

export function run(input: ToolInput<CaliperParams>): ToolOutput {
  const { params, pose, plane } = input;
  const { region } = params;
  if (region?.shape === 'circle') return aroundCircle(region, input);
  const grey = greyOf(input);
  if (!region) {
    const y = grey.height / 2;
    return alongLine(grey, { x: 0, y }, { x: grey.width, y }, params, plane);
  }
  const [from, to] = [moved(region, pose), moved({ x: region.to_x, y: region.to_y }, pose)];
  const band = Math.max(1, Math.round(params.band * (pose.scale ?? 1)));
  return alongLine(grey, from, to, { ...params, band }, plane);
}
