import { phraseOfError, StationError } from '../../shared/errors.ts';
import { type Phrase, phraseOf } from '../../shared/phrase.ts';
import type { Say } from '../../shared/texts.ts';

let translate: Say = (words) => phraseOf(words).text;

/** Words a reason, an alarm or an error, or translates an English text such as a field's title. */
export function say<Words extends string | Phrase | null | undefined>(
  words: Words,
): Words extends string | Phrase ? string : Words {
  return (words === null || words === undefined ? words : translate(words)) as never;
}

export function setTranslator(next: Say): void {
  translate = next;
}

export function translated(error: StationError): StationError {
  return new StationError(error.code, say(phraseOfError(error)), {
    fields: error.fields.map(({ path, message, phrase }) => ({
      path,
      message: say(phrase ?? message),
    })),
  });
}
