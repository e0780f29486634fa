import { middleOf, type Point, type Shape } from '../../../sdk-worker.ts';
import type { ReadCharacter, Reading } from './reading.ts';

function middleOfEdge({ corners }: ReadCharacter, edge: 'top' | 'bottom'): Point | undefined {
  const [from, to] = edge === 'top' ? corners : corners.slice(2);
  return from && to && middleOf({ kind: 'line', from, to });
}

/** A box around each character, labelled with what was read. */
export function shapesOf(
  reading: Reading,
  hasFailed: (character: ReadCharacter) => boolean,
): Shape[] {
  return reading.flatMap((line, at) => {
    // Above the last of several lines, the labels would hide the line before.
    const edge = at > 0 && at === reading.length - 1 ? 'bottom' : 'top';
    return line
      .filter(({ text }) => text !== ' ')
      .map((character) => ({
        kind: 'path',
        points: character.corners,
        closed: true,
        label: character.text,
        labelBeyond: middleOfEdge(character, edge),
        failed: hasFailed(character),
      }));
  });
}
