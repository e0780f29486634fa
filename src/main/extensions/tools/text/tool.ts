import type { ToolInput, ToolOutput } from '../../../sdk-worker.ts';
import { greyOf, OUTSIDE } from '../pixels/grey.ts';
import type { TextParams } from './definition.ts';
import { doubtAbout, isDoubtful } from './doubt.ts';
import { shapesOf } from './drawing.ts';
import { verify } from './expect/verify.ts';
import { readPrint, textOf } from './reading.ts';

export async function run(input: ToolInput<TextParams>): Promise<ToolOutput> {
  const { params, pose } = input;
  const { region, direction, polarity, mask, characters } = params;
  const reading = await readPrint(greyOf(input), pose, {
    region,
    direction,
    polarity,
    mask,
    characters,
  });
  if (!reading) return OUTSIDE;
  const text = textOf(reading);
  const confidences = reading.flat().map(({ confidence }) => confidence);
  const { expected, lack, mismatch, refused, gaps } = verify(reading, input);
  const rejection = lack ? { failure: lack } : (doubtAbout(reading, params) ?? mismatch);
  return {
    measurements: { confidence: reading.length > 0 ? Math.min(...confidences) : 0 },
    ...(text !== '' && { text }),
    ...(expected !== undefined && { reads: [{ text, expected }] }),
    shapes: [
      ...shapesOf(reading, (character) => isDoubtful(character, params) || refused.has(character)),
      ...gaps,
    ],
    ...rejection,
  };
}
