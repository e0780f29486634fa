import { regionParam, z } from '../../../sdk.ts';
import { type Definition, exclusions, hints, literal, slider } from '../fields.ts';

export const Colour = z.strictObject({
  region: regionParam('rectangle', 'circle'),
  exclude: exclusions,
  expect: literal('Expected colour', 'Unless one is chosen, any of the taught colours passes.'),
  hue_tolerance: z
    .number()
    .min(1)
    .max(90)
    .default(18)
    .meta(hints('Tolerance of the hue', { unit: '°', ...slider })),
  distance_tolerance: z
    .number()
    .min(1)
    .max(100)
    .default(20)
    .meta(
      hints('Tolerance of the colour distance', {
        description: 'From grey to a pure colour is 100.',
        ...slider,
      }),
    ),
  by_brightness: z
    .boolean()
    .default(false)
    .meta(
      hints('Tell dark from light', {
        description:
          'Refuses a much darker or lighter shade, such as navy for blue. The light must then be steadier.',
      }),
    ),
});
export type ColourParams = z.output<typeof Colour>;

export const colour: Definition = {
  type: 'colour',
  title: 'Colour',
  description: 'Tells which of the taught colours a region has, and how much of it.',
  job: 'presence',
  params: Colour,
  teaches: 'many',
  learnsNoShape: true,
  measurements: {
    share: { title: 'Share', unit: '%', min: 20 },
    distance: { title: 'Colour distance' },
    hue_shift: { title: 'Hue shift', unit: '°' },
  },
  outputs: { colour: { title: 'Colour', kind: 'text' } },
};
