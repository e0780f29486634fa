import { regionParam, z } from '../../../sdk.ts';
import {
  area,
  centre,
  type Definition,
  exclusions,
  hints,
  levels,
  minArea,
  pixels,
  slider,
} from '../fields.ts';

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
  exclude: exclusions,
});
export type BlobParams = z.output<typeof Blob>;

export const blob: Definition = {
  type: 'blob',
  title: 'Blob',
  description: 'Counts light or dark patches, and measures the largest.',
  job: 'presence',
  params: Blob,
  measurements: {
    count: { title: 'Count', min: 1 },
    area: area('Area'),
    total_area: area('Total area'),
    ...centre,
    roundness: { title: 'Roundness' },
  },
  outputs: { centre: { kind: 'point', title: 'Centre' } },
};
