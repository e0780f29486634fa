import { type Phrase, phrase } from '../../../sdk-worker.ts';
import { slotsOf } from './mask.ts';
import type { ReadCharacter, Reading } from './reading.ts';

interface Demands {
  mask?: string | undefined;
  min_confidence: number;
}

/** A character that fits neither mask nor set has no confidence, and is doubtful at any limit. */
export const isDoubtful = ({ confidence }: ReadCharacter, { min_confidence }: Demands): boolean =>
  confidence < min_confidence || confidence === 0;

/** Why the reading cannot be trusted, whatever was expected. Characters are counted without the spaces. */
export function doubtAbout(reading: Reading, demands: Demands): Phrase | undefined {
  if (reading.length === 0) return phrase('tool.no-print', 'No print was read');
  const wanted = slotsOf(demands.mask ?? '').length;
  if (wanted > 0 && wanted !== reading.length) {
    return phrase('tool.print-lines', 'Lines read: {count}. The mask has {wanted}', {
      count: reading.length,
      wanted,
    });
  }
  for (const line of reading) {
    const printed = line.filter(({ text }) => text !== ' ');
    const doubtful = printed.find((character) => isDoubtful(character, demands));
    if (!doubtful) continue;
    const values = {
      number: printed.indexOf(doubtful) + 1,
      text: line.map(({ text }) => text).join(''),
    };
    return doubtful.confidence === 0
      ? phrase(
          'tool.print-misfit',
          'Character {number} of "{text}" is missing or not allowed',
          values,
        )
      : phrase('tool.print-doubtful', 'Character {number} of "{text}" is doubtful', values);
  }
  return undefined;
}
