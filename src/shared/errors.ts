import { z } from 'zod';
import { wordsOfIssue } from './issue-words.ts';
import { ifKeyed, joined, Phrase, PLAIN, phrase, phraseOf } from './phrase.ts';

/** Every error code, with the HTTP status that carries it. Codes are stable; sentences are not. */
export const httpStatusOf = {
  invalid_input: 400,
  invalid_params: 400,
  unauthorized: 401,
  forbidden: 403,
  not_found: 404,
  conflict: 409,
  draft_open: 409,
  activation_failed: 409,
  too_large: 413,
  throttled: 429,
  wrong_type: 400,
  parse_failed: 400,
  decryption_failed: 400,
  unknown_device: 404,
  unknown_message: 404,
  device_error: 400,
  device_offline: 503,
  busy: 503,
  aborted: 499,
  timeout: 408,
  unavailable: 503,
  internal: 500,
} as const;

export type ErrorCode = keyof typeof httpStatusOf;

const FieldProblem = z.object({ path: z.string(), message: z.string(), phrase: Phrase.optional() });
export type FieldProblem = z.infer<typeof FieldProblem>;

export const ErrorBody = z.object({
  code: z.enum(Object.keys(httpStatusOf) as [ErrorCode, ...ErrorCode[]]),
  message: z.string(),
  phrase: Phrase.optional(),
  fields: z.array(FieldProblem).optional(),
});
export type ErrorBody = z.infer<typeof ErrorBody>;

/** An error meant for the user: a stable code and a sentence that says what to do. */
export class StationError extends Error {
  readonly code: ErrorCode;
  readonly fields: FieldProblem[];
  /** The message as a key with values. */
  phrase: Phrase;

  constructor(
    code: ErrorCode,
    message: string | Phrase,
    options: { fields?: FieldProblem[] | undefined; cause?: unknown } = {},
  ) {
    super(phraseOf(message).text, 'cause' in options ? { cause: options.cause } : {});
    this.name = 'StationError';
    this.code = code;
    this.phrase = phraseOf(message);
    this.fields = options.fields ?? [];
  }

  static from(error: unknown): StationError {
    if (error instanceof StationError) return error;
    return new StationError('internal', reasonOf(error), { cause: error });
  }

  static fromBody(body: unknown): StationError | undefined {
    const { data } = ErrorBody.safeParse(body);
    return (
      data && new StationError(data.code, data.phrase ?? data.message, { fields: data.fields })
    );
  }

  toBody(): ErrorBody {
    const { code, message, fields } = this;
    // Once the message has been changed, as when a secret is masked in it, the values are outdated.
    const hasKey = this.phrase.key !== PLAIN && this.phrase.text === message;
    return {
      code,
      message,
      ...(hasKey && { phrase: this.phrase }),
      ...(fields.length > 0 && { fields }),
    };
  }
}

export function reasonOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** What `reasonOf` says, as a phrase. */
export function phraseOfError(error: unknown): Phrase {
  return StationError.from(error).toBody().phrase ?? phraseOf(reasonOf(error));
}

/** One problem for each field, so that an unknown key is named like any other. */
export function fieldProblems(error: z.ZodError): FieldProblem[] {
  return error.issues.flatMap((issue): FieldProblem[] => {
    if (issue.code === 'unrecognized_keys') {
      return issue.keys.map((key) => ({
        path: [...issue.path, key].join('.'),
        message: 'Unknown field',
      }));
    }
    const words = wordsOfIssue(issue);
    const keyed = ifKeyed(words);
    return [{ path: issue.path.join('.'), message: words.text, ...(keyed && { phrase: keyed }) }];
  });
}

export function describeProblems(problems: FieldProblem[]): string {
  return problems.map(({ path, message }) => (path ? `${path}: ${message}` : message)).join('; ');
}

/** Each level of a phrase repeats its sentence, so a longer list is given as plain text. */
const MOST_PHRASED_PROBLEMS = 20;

/** What `describeProblems` says, as a phrase. `nameOf` gives a field another name than its path. */
export function phraseOfProblems(
  problems: FieldProblem[],
  nameOf: (path: string) => string | Phrase = (path) => path,
): Phrase {
  const parts = problems.map(({ path, message, phrase: own }) => {
    const problem = own ?? phraseOf(message);
    if (!path) return problem;
    return phrase('field.problem', '{path}: {problem}', { path: nameOf(path), problem });
  });
  if (parts.length > MOST_PHRASED_PROBLEMS)
    return phraseOf(parts.map(({ text }) => text).join('; '));
  return joined(parts, 'items');
}
