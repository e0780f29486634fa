import { type Phrase, phrase, type ToolInput, type ToolOutput } from '../../../sdk-worker.ts';
import { greyOf, OUTSIDE } from '../pixels/grey.ts';
import type { TextParams } from './definition.ts';
import { doubtAbout, isDoubtful } from './doubt.ts';
import { shapesOf } from './drawing.ts';
import { readPrint, textOf } from './reading.ts';

function mismatchOf(text: string, expected: string | undefined): Phrase | undefined {
  const bare = (spaced: string): string => spaced.replace(/\s/g, '');
  if (expected === undefined || bare(text) === bare(expected)) return undefined;
  return phrase('tool.print-differs', 'Read "{text}", not "{expected}"', { text, expected });
}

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
  const failure = doubtAbout(reading, params) ?? mismatchOf(text, params.expect);
  return {
    measurements: { confidence: reading.length > 0 ? Math.min(...confidences) : 0 },
    ...(text !== '' && { text }),
    shapes: shapesOf(reading, (character) => isDoubtful(character, params)),
    ...(failure && { failure }),
  };
}
