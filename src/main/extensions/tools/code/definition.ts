import { regionParam, z } from '../../../sdk.ts';
import { type Definition, exclusions, hints, literal } from '../fields.ts';

function isPattern(text: string): boolean {
  try {
    return Boolean(new RegExp(text));
  } catch {
    return false;
  }
}

export const Code = z.strictObject({
  region: regionParam('rectangle', 'circle'),
  expect: literal(
    'Expected text',
    'The whole text, character for character. Bound to an empty variable, it fails the part.',
  ),
  match: z
    .string()
    .max(1000)
    .refine(isPattern, 'This is no regular expression')
    .optional()
    .meta(
      hints('Must match', {
        description: 'A regular expression for the whole text, such as LOT\\d{6}.',
      }),
    ),
  symbology: z
    .enum(['any', 'data-matrix', 'qr', 'aztec', 'pdf417', '1d'])
    .default('any')
    .meta(
      hints('Kind of code', {
        labels: {
          any: 'Any',
          'data-matrix': 'Data Matrix',
          qr: 'QR',
          aztec: 'Aztec',
          pdf417: 'PDF417',
          '1d': '1D',
        },
      }),
    ),
  code39: z
    .enum(['plain-first', 'plain', 'full-ascii', 'code-32', 'pzn'])
    .default('plain-first')
    .meta(
      hints('Read Code 39 as', {
        labels: {
          'plain-first': 'Plain, or as the pattern asks',
          plain: 'Always plain',
          'full-ascii': 'Full ASCII',
          'code-32': 'Code 32',
          pzn: 'PZN',
        },
        description: 'All of these have the same bars, so a label cannot tell which it is.',
        when: { symbology: ['any', '1d'] },
      }),
    ),
  must_fit: z
    .enum(['one', 'all'])
    .default('one')
    .meta(
      hints('Of several codes', {
        labels: { one: 'One must fit', all: 'All must fit' },
        description: 'The limits of "Codes" say how many there must be.',
      }),
    ),
  gtin: literal('Expected GTIN', 'GS1 field 01, or the number of an EAN or UPC.'),
  lot: literal('Expected lot', 'GS1 field 10.'),
  expiry: literal('Expected expiry date', 'GS1 field 17, as 261231 or 2026-12-31.'),
  serial: literal('Expected serial number', 'GS1 field 21.'),
  exclude: exclusions,
});
export type CodeParams = z.output<typeof Code>;

export const code: Definition = {
  type: 'code',
  title: 'Code',
  description: 'Reads Data Matrix, QR, Aztec, PDF417 and 1D codes.',
  job: 'read',
  params: Code,
  measurements: { count: { title: 'Codes' } },
  outputs: {
    text: { kind: 'text', title: 'Text' },
    gtin: { kind: 'text', title: 'GTIN' },
    lot: { kind: 'text', title: 'Lot' },
    expiry: { kind: 'text', title: 'Expiry date' },
    serial: { kind: 'text', title: 'Serial number' },
    centre: { kind: 'point', title: 'Centre' },
  },
  // An empty pattern that was typed in asks for nothing. One that a variable gives fails the part.
  migrate(entry) {
    const { match, ...others } = entry;
    return match === '' ? others : entry;
  },
};
