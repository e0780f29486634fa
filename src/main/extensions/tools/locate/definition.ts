import { regionParam, z } from '../../../sdk.ts';
import { centre, type Definition, hints, slider } from '../fields.ts';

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

export const locate: Definition = {
  type: 'locate',
  title: 'Locate',
  description: 'Finds a taught pattern. The regions of later tools follow the part.',
  job: 'locate',
  params: Locate,
  teaches: 'one',
  locates: true,
  measurements: {
    score: { title: 'Score', unit: '%' },
    ...centre,
    angle: { title: 'Angle', unit: '°' },
  },
};
