import { regionParam, z } from '../../../sdk.ts';
import {
  area,
  type Definition,
  exclusions,
  hints,
  levels,
  minArea,
  pixels,
  slider,
} from '../fields.ts';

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
  local_shift: pixels(0, 10, 0).meta(
    hints('Largest local shift', {
      unit: 'px',
      description:
        'How far an area may lie off as a whole, as on a stretched board. 0 allows none.',
    }),
  ),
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
  exclude: exclusions,
});
export type DifferenceParams = z.output<typeof Difference>;

export const difference: Definition = {
  type: 'difference',
  title: 'Difference',
  description: 'Finds where a part differs from the good ones that were taught.',
  job: 'surface',
  params: Difference,
  // Aligning leaves few slivers along edges, so that smaller defects can count.
  initialParams: { local_shift: 5, min_area: 8 },
  teaches: 'many',
  measurements: {
    count: { title: 'Defects', max: 0 },
    area: area('Largest defect'),
    total_area: area('Total area'),
    taught_parts: { title: 'Parts taught' },
  },
};
