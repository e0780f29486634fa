import type { Shape } from '../../../sdk-worker.ts';
import type { ReadCharacter, Reading } from './reading.ts';

/** A box around each character, labelled with what was read. */
export function shapesOf(
  reading: Reading,
  hasFailed: (character: ReadCharacter) => boolean,
): Shape[] {
  return reading
    .flat()
    .filter(({ text }) => text !== ' ')
    .map((character) => ({
      kind: 'path',
      points: character.corners,
      closed: true,
      label: character.text,
      failed: hasFailed(character),
    }));
}
