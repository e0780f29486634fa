import { regionParam, z } from '../../../sdk.ts';
import { type Definition, hints } from '../fields.ts';

function isPattern(text: string): boolean {
  try {
    return Boolean(new RegExp(text));
  } catch {
    return false;
  }
}

export const Code = z.strictObject({
  region: regionParam('rectangle', 'circle'),
  symbology: z
    .enum(['any', 'data-matrix', 'qr', '1d'])
    .default('any')
    .meta(
      hints('Kind of code', {
        labels: { any: 'Any', 'data-matrix': 'Data Matrix', qr: 'QR', '1d': '1D' },
      }),
    ),
  match: z
    .string()
    .max(1000)
    .refine(isPattern, 'This is no regular expression')
    .default('')
    .meta(
      hints('Must match', {
        description: 'A regular expression for the whole text, such as LOT\\d{6}.',
      }),
    ),
});
export type CodeParams = z.output<typeof Code>;

export const code: Definition = {
  type: 'code',
  title: 'Code',
  description: 'Reads a Data Matrix, QR or 1D code.',
  params: Code,
  measurements: { count: { title: 'Codes' } },
};
