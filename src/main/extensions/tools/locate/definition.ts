import { regionParam, z } from '../../../sdk.ts';
import { centre, type Definition, exclusions, hints, slider } from '../fields.ts';

export const Locate = z.strictObject({
  region: regionParam('rectangle', 'circle'),
  exclude: exclusions,
  search: regionParam('rectangle', 'circle').meta({
    ...hints('Search region', {
      description: "A part's middle must lie in it. Without one, the whole image is searched.",
    }),
    shapes: ['rectangle', 'circle'],
  }),
  max_count: z
    .int()
    .min(1)
    .max(500)
    .default(1)
    .meta(
      hints('Parts at most', {
        description:
          'Of more parts than this, the best are taken. To reject too many, set an upper limit on the count.',
      }),
    ),
  angle_range: z
    .number()
    .min(0)
    .max(180)
    .default(20)
    .meta(hints('Turned by up to', { unit: '°', ...slider })),
  scale_range: z
    .number()
    .min(0)
    .max(50)
    .default(0)
    .meta(hints('Larger or smaller by up to', { unit: '%', ...slider })),
  min_score: z
    .number()
    .min(20)
    .max(100)
    .default(40)
    .meta(hints('Least score', { unit: '%', ...slider })),
});
/** The station hands a tool its limits along with its own params. */
export type LocateParams = z.output<typeof Locate> & {
  limits?: { count?: { max: number | null } };
};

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
    // Programs read the list of measurements by position, so it grows only for a tool that uses these params.
    scale: { title: 'Relative size', isListed: (params: LocateParams) => params.scale_range > 0 },
    count: { title: 'Count', isListed: (params: LocateParams) => params.max_count > 1 },
  },
  outputs: {
    position: { title: 'Position', kind: 'point' },
    axis: { title: 'Axis', kind: 'line' },
  },
};
