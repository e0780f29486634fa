import { regionParam, z } from '../../../sdk.ts';
import { type Definition, exclusions } from '../fields.ts';

export const Brightness = z.strictObject({
  region: regionParam('rectangle', 'circle'),
  exclude: exclusions,
});
export type BrightnessParams = z.output<typeof Brightness>;

export const brightness: Definition = {
  type: 'brightness',
  title: 'Brightness',
  description: 'Measures the mean, the contrast and the colour of a region.',
  job: 'presence',
  params: Brightness,
  measurements: {
    mean: { title: 'Mean' },
    contrast: { title: 'Contrast' },
    red: { title: 'Red' },
    green: { title: 'Green' },
    blue: { title: 'Blue' },
  },
};
