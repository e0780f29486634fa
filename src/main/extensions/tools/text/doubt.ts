import { type Phrase, phrase } from '../../../sdk-worker.ts';
import { slotsOf } from './mask.ts';
import { type ReadCharacter, type Reading, textOf } from './reading.ts';

interface Demands {
  mask?: string | undefined;
  min_confidence: number;
}

/** A character that fits neither mask nor set has no confidence, and is doubtful at any limit. */
export const isDoubtful = ({ confidence }: ReadCharacter, { min_confidence }: Demands): boolean =>
  confidence < min_confidence || confidence === 0;

/** The reason, and the fault by which such rejects are counted where the reason names the print. */
interface Doubt {
  failure: Phrase;
  fault?: Phrase;
}

const MISFIT = phrase('tool.print-misfit-fault', 'A character is missing or not allowed');
const DOUBTFUL = phrase('tool.print-doubtful-fault', 'The print is doubtful');

/** Characters are numbered from 1 through all lines, and without the spaces. */
function doubtAboutCharacters(reading: Reading, demands: Demands): Doubt | undefined {
  const printed = reading.flat().filter(({ text }) => text !== ' ');
  const doubtful = printed.find((character) => isDoubtful(character, demands));
  if (!doubtful) return undefined;
  const values = {
    number: printed.indexOf(doubtful) + 1,
    text: textOf(reading).replaceAll('\n', ' '),
  };
  if (doubtful.confidence === 0) {
    const failure = phrase(
      'tool.print-misfit',
      'Character {number} of "{text}" is missing or not allowed',
      values,
    );
    return { failure, fault: MISFIT };
  }
  const failure = phrase(
    'tool.print-doubtful',
    'Character {number} of "{text}" is doubtful',
    values,
  );
  return { failure, fault: DOUBTFUL };
}

/** Why the reading cannot be trusted, whatever was expected. */
export function doubtAbout(reading: Reading, demands: Demands): Doubt | undefined {
  if (reading.length === 0) return { failure: phrase('tool.no-print', 'No print was read') };
  const wanted = slotsOf(demands.mask ?? '').length;
  if (wanted > 0 && wanted !== reading.length) {
    const values = { count: reading.length, wanted };
    return {
      failure: phrase('tool.print-lines', 'Lines read: {count}. The mask has {wanted}', values),
    };
  }
  return doubtAboutCharacters(reading, demands);
}
