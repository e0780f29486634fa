import type { z } from 'zod';
import { type FieldProblem, phraseOfError, StationError } from '../../shared/errors.ts';
import { wordsOfIssue } from '../../shared/issue-words.ts';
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

/** Why a schema refuses what the user has entered, if it does. */
export function problemWith(schema: z.ZodType, value: unknown): string | undefined {
  const issue = schema.safeParse(value).error?.issues[0];
  return issue && say(wordsOfIssue(issue));
}

/** What is wrong with each field, without the fields' paths. */
export function inSentences(fields: FieldProblem[]): string {
  return `${fields.map((field) => field.message).join('. ')}.`;
}

export function translated(error: StationError): StationError {
  const fields = error.fields.map(({ path, message, phrase }) => ({
    path,
    message: say(phrase ?? message),
  }));
  // That sentence names a call's fields as a script knows them, and no screen shows those names.
  const message =
    error.phrase.key === 'call.invalid-input' ? inSentences(fields) : say(phraseOfError(error));
  return new StationError(error.code, message, { fields });
}
