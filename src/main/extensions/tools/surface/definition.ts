import { regionParam, z } from '../../../sdk.ts';
import { area, centre, type Definition, exclusions, hints, slider } from '../fields.ts';

export const Surface = z.strictObject({
  region: regionParam('rectangle', 'circle'),
  limit: z
    .number()
    .min(25)
    .max(400)
    .default(100)
    .meta(
      hints('Limit of the score', {
        ...slider,
        description: 'At 100 it is the limit that the tool has set itself from the good parts.',
      }),
    ),
  exclude: exclusions,
});
export type SurfaceParams = z.output<typeof Surface>;

export const surface: Definition = {
  type: 'surface',
  title: 'Surface',
  description: 'Learns a surface from 10 to 50 good parts, and marks whatever is unlike them.',
  job: 'surface',
  params: Surface,
  teaches: 'many',
  keepsExamples: true,
  measurements: {
    score: { title: 'Anomaly score' },
    count: { title: 'Defects', max: 0 },
    area: area('Largest defect'),
    total_area: area('Total area'),
    ...centre,
    taught_parts: { title: 'Parts taught' },
  },
  outputs: { centre: { kind: 'point', title: 'Centre' } },
};
