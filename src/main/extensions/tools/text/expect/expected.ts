import { type Phrase, phrase, type ToolInput } from '../../../../sdk-worker.ts';
import { datesAt } from './dates.ts';
import type { ExpectationParams } from './params.ts';

export type Circumstances = Pick<ToolInput<ExpectationParams>, 'params' | 'inputs' | 'part'>;

/** The texts that pass, the usual one first; or why there is none. */
export type Expected = { texts: string[] } | { lack: Phrase };

const PLACEHOLDER = /\{(date|sent|input)\}/g;

const EMPTY = phrase('tool.nothing-expected', 'The expected text is empty');
const NOT_SENT = phrase('tool.no-sent-text', 'No text was sent with the part');
const NO_INPUT = phrase('tool.no-input-text', 'No other tool gives the expected text');
const INPUT_UNUSED = phrase(
  'tool.input-unused',
  'The text of another tool is chosen, but nothing is expected. Write {placeholder} as the expected text',
  { placeholder: '{input}' },
);
const DATE_UNUSED = phrase(
  'tool.date-unused',
  'Days or months are set for a date, but nothing is expected. Write {placeholder} as the expected text',
  { placeholder: '{date}' },
);
const NO_TIME = phrase('tool.no-part-time', 'The time of the part is not known');

const isBlank = (text: string): boolean => text.trim() === '';

/** Whoever has set these params means the print to be compared, so it must not pass unchecked. */
function forgottenIn({ input, date_days, date_months }: ExpectationParams): Expected | undefined {
  if (input) return { lack: INPUT_UNUSED };
  return date_days !== 0 || date_months !== 0 ? { lack: DATE_UNUSED } : undefined;
}

/** Undefined if `expect` is not set, so that the tool only reads. */
export function expectedOf({ params, inputs, part }: Circumstances): Expected | undefined {
  if (params.expect === undefined) return forgottenIn(params);
  // As in a mask, where no line break can be typed.
  const expect = params.expect.replaceAll('\\n', '\n');
  const sent = part?.sentText ?? '';
  const [given] = inputs?.[params.input ?? ''] ?? [];
  const input = typeof given === 'string' ? given : '';

  // Else "LOT {sent}" would pass a part that bears only "LOT".
  if (isBlank(expect)) return { lack: EMPTY };
  if (expect.includes('{sent}') && isBlank(sent)) return { lack: NOT_SENT };
  if (expect.includes('{input}') && isBlank(input)) return { lack: NO_INPUT };

  // In one pass, so that braces in a sent or a read text stay as they are.
  const filledIn = (date: string): string =>
    expect.replace(
      PLACEHOLDER,
      (_, name: 'date' | 'sent' | 'input') => ({ date, sent, input })[name],
    );
  if (!expect.includes('{date}')) return { texts: [filledIn('')] };
  return part ? { texts: datesAt(part.time, params).map(filledIn) } : { lack: NO_TIME };
}
