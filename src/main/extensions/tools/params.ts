import { type FieldHints, regionParam, z } from '../../sdk.ts';

const hints = (title: string, more: FieldHints = {}): z.GlobalMeta => ({ title, ...more });
const slider = { control: 'slider' } as const;
const levels = (usual: number): z.ZodDefault<z.ZodNumber> =>
  z.number().min(1).max(255).default(usual);
const pixels = (least: number, most: number, usual: number): z.ZodDefault<z.ZodInt> =>
  z.int().min(least).max(most).default(usual);
const minArea = (usual: number): z.ZodDefault<z.ZodInt> =>
  pixels(1, 1e9, usual).meta(hints('Smallest area', { unit: 'px²' }));

function isPattern(text: string): boolean {
  try {
    return Boolean(new RegExp(text));
  } catch {
    return false;
  }
}

export const Locate = z.strictObject({
  region: regionParam('rectangle', 'circle'),
  angle_range: z
    .number()
    .min(0)
    .max(180)
    .default(20)
    .meta(hints('Turned by up to', { unit: '°', ...slider })),
  min_score: z
    .number()
    .min(20)
    .max(100)
    .default(40)
    .meta(hints('Least score', { unit: '%', ...slider })),
});
export type LocateParams = z.output<typeof Locate>;

export const Blob = z.strictObject({
  region: regionParam('rectangle', 'circle'),
  polarity: z
    .enum(['light', 'dark'])
    .default('light')
    .meta(hints('Blobs are', { labels: { light: 'Light', dark: 'Dark' } })),
  threshold: z
    .enum(['fixed', 'automatic', 'local'])
    .default('automatic')
    .meta(
      hints('Threshold', { labels: { fixed: 'Fixed', automatic: 'Automatic', local: 'Local' } }),
    ),
  level: z
    .number()
    .min(0)
    .max(255)
    .default(127)
    .meta(hints('Grey level', { ...slider, when: { threshold: ['fixed'] } })),
  contrast: levels(15).meta(
    hints('Least contrast', { ...slider, when: { threshold: ['automatic', 'local'] } }),
  ),
  window: pixels(3, 2001, 101).meta(
    hints('Surroundings', {
      unit: 'px',
      description: 'Make it wider than a blob.',
      when: { threshold: ['local'] },
    }),
  ),
  close: pixels(0, 50, 0).meta(hints('Close gaps', { unit: 'px' })),
  open: pixels(0, 50, 0).meta(hints('Remove specks and bridges', { unit: 'px' })),
  fill_holes: z.boolean().default(true).meta(hints('Fill holes')),
  min_area: minArea(100),
  max_area: z
    .int()
    .min(1)
    .nullable()
    .default(null)
    .meta(hints('Largest area', { unit: 'px²' })),
  min_roundness: z.number().min(0).max(1).default(0).meta(hints('Least roundness', slider)),
});
export type BlobParams = z.output<typeof Blob>;

export const Caliper = z.strictObject({
  region: regionParam('line', 'circle'),
  polarity: z
    .enum(['any', 'dark-to-light', 'light-to-dark'])
    .default('any')
    .meta(
      hints('Edge goes from', {
        labels: {
          any: 'Either',
          'dark-to-light': 'Dark to light',
          'light-to-dark': 'Light to dark',
        },
        description: 'Along the line, or outwards from the middle of the circle.',
      }),
    ),
  edge: z
    .enum(['first', 'strongest', 'last'])
    .default('strongest')
    .meta(
      hints('Edge to take', { labels: { first: 'First', strongest: 'Strongest', last: 'Last' } }),
    ),
  contrast: levels(15).meta(hints('Least contrast', slider)),
  band: pixels(1, 501, 11).meta(
    hints('Width of the line', { unit: 'px', when: { 'region.shape': ['line'] } }),
  ),
  reach: pixels(2, 2000, 20).meta(
    hints('Search either side', { unit: 'px', when: { 'region.shape': ['circle'] } }),
  ),
});
export type CaliperParams = z.output<typeof Caliper>;

export const Brightness = z.strictObject({ region: regionParam('rectangle', 'circle') });
export type BrightnessParams = z.output<typeof Brightness>;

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

export const Difference = z.strictObject({
  region: regionParam('rectangle', 'circle'),
  contrast: levels(25).meta(hints('Tolerance in grey levels', slider)),
  tolerance_percent: z
    .number()
    .min(0)
    .max(90)
    .default(15)
    .meta(hints('Tolerance of the brightness', { unit: '%', ...slider })),
  edge_tolerance: pixels(0, 20, 2).meta(hints('Tolerance at edges', { unit: 'px' })),
  min_area: minArea(20),
  turn: z
    .boolean()
    .default(true)
    .meta(
      hints('Turn with the part', {
        description:
          'Off suits a lathed face, whose sheen goes with the light. Teach again after a change.',
        when: { 'region.shape': ['circle'] },
      }),
    ),
});
export type DifferenceParams = z.output<typeof Difference>;
