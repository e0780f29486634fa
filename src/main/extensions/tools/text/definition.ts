import { regionParam, z } from '../../../sdk.ts';
import { type Definition, hints, literal, slider } from '../fields.ts';
import { Expectation } from './expect/params.ts';
import { charactersOf, isReadable, slotsOf } from './mask.ts';

const UNREADABLE = 'Only digits, the letters A to Z and common signs can be read';

export const Text = z.strictObject({
  region: regionParam('rectangle'),
  expect: literal(
    'Expected text',
    '{date}, {sent} and {input} stand for the date, the text from the PLC and the text of another tool, as in EXP {date}.',
  ),
  ...Expectation.shape,
  mask: z
    .string()
    .max(400)
    .refine((mask) => slotsOf(mask).flat().every(isReadable), UNREADABLE)
    .optional()
    .meta(
      hints('Mask', {
        description:
          'Such as 99/99/9999. 9 is a digit, A a capital, a any letter, * a digit or capital, ? anything. Write \\A for the letter A itself, and \\n for a new line.',
      }),
    ),
  characters: z
    .string()
    .max(200)
    .refine((set) => isReadable(charactersOf(set)), UNREADABLE)
    .optional()
    .meta(hints('Characters', { description: 'All that may be printed, such as 0-9A-F/.' })),
  min_confidence: z
    .number()
    .min(0)
    .max(100)
    .default(60)
    .meta(
      hints('Least confidence', {
        ...slider,
        unit: '%',
        description: 'A character that is read with less fails the part.',
      }),
    ),
  polarity: z
    .enum(['any', 'dark', 'light'])
    .default('any')
    .meta(hints('Print is', { labels: { any: 'Either', dark: 'Dark', light: 'Light' } })),
  direction: z
    .enum(['right', 'down', 'left', 'up'])
    .default('right')
    .meta(
      hints('Print runs', {
        labels: { right: 'Left to right', down: 'Downwards', left: 'Upside down', up: 'Upwards' },
      }),
    ),
});
export type TextParams = z.output<typeof Text>;

export const text: Definition = {
  type: 'text',
  title: 'Text',
  description: 'Reads and verifies lines of print, such as a date or a lot.',
  job: 'read',
  readsNoCode: true,
  params: Text,
  measurements: { confidence: { title: 'Confidence', unit: '%' } },
  outputs: { text: { kind: 'text', title: 'Text' } },
};
