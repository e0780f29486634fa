import { z } from 'zod';
import { Phrase, phrase, phraseOf } from './phrase.ts';

type Issue = z.core.$ZodIssue;

const { localeError } = z.locales.en();
/** Zod ends a message on a wrong type with what it was given, which the issue itself does not keep. */
const RECEIVED = ', received ';

/** What is wrong with a value, in a user's words. A schema's own message, or the `phrase` in its `params`, stays as it is. */
export function wordsOfIssue(issue: Issue): Phrase {
  const given = issue.code === 'custom' && Phrase.safeParse(issue.params?.phrase).data;
  if (given) return given;
  const [complaint, received] = issue.message.split(RECEIVED);
  const [zods] = String(localeError(issue as z.core.$ZodRawIssue)).split(RECEIVED);
  if (complaint !== zods) return phraseOf(issue.message);
  if (received === 'undefined') return phrase('value.missing', 'Must be given');
  switch (issue.code) {
    case 'invalid_type':
      return wrongType(issue.expected);
    case 'too_big':
      return tooBig(issue);
    case 'too_small':
      return tooSmall(issue);
    case 'not_multiple_of':
      return phrase('value.off-step', 'Must be a multiple of {step}', { step: issue.divisor });
    case 'invalid_value':
      return phrase('value.not-a-choice', 'Must be one of {choices}', {
        choices: issue.values.map(String).join(', '),
      });
    case 'invalid_key':
    case 'invalid_element':
      return issue.issues[0] ? wordsOfIssue(issue.issues[0]) : wrongForm();
    default:
      return wrongForm();
  }
}

function wrongForm(): Phrase {
  return phrase('value.wrong-form', 'Is not in a form that is allowed here');
}

function wrongType(expected: string): Phrase {
  switch (expected) {
    case 'number':
      return phrase('value.not-a-number', 'Must be a number');
    case 'int':
      return phrase('value.not-whole', 'Must be a whole number');
    case 'string':
      return phrase('value.not-a-text', 'Must be a text');
    case 'boolean':
      return phrase('value.not-a-switch', 'Must be true or false');
    case 'array':
    case 'tuple':
      return phrase('value.not-a-list', 'Must be a list');
    case 'object':
    case 'record':
      return phrase('value.not-a-group', 'Must be a group of named values');
    default:
      return wrongForm();
  }
}

function tooBig({ origin, maximum, inclusive }: z.core.$ZodIssueTooBig): Phrase {
  const limit = Number(maximum);
  if (origin === 'string')
    return phrase('value.too-long', 'May have at most {limit} characters', { limit });
  if (origin === 'array')
    return phrase('value.too-many', 'May have at most {limit} entries', { limit });
  if (inclusive) return phrase('value.above', 'Must be at most {limit}', { limit });
  return phrase('value.not-below', 'Must be less than {limit}', { limit });
}

function tooSmall({ origin, minimum, inclusive }: z.core.$ZodIssueTooSmall): Phrase {
  const limit = Number(minimum);
  const counts = origin === 'string' || origin === 'array';
  if (counts && limit === 1) return phrase('value.empty', 'Must not be empty');
  if (origin === 'string')
    return phrase('value.too-short', 'Must have at least {limit} characters', { limit });
  if (origin === 'array')
    return phrase('value.too-few', 'Must have at least {limit} entries', { limit });
  if (inclusive) return phrase('value.below', 'Must be at least {limit}', { limit });
  return phrase('value.not-above', 'Must be more than {limit}', { limit });
}
