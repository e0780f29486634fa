import { regionParam, z } from '../../../sdk.ts';
import {
  centre,
  type Definition,
  edgePolarity,
  edgeToTake,
  exclusions,
  hints,
  length,
  levels,
  pixels,
  slider,
} from '../fields.ts';

export const StraightEdge = z.strictObject({
  region: regionParam('line'),
  polarity: edgePolarity('Across the line, in the direction of the arrow.'),
  edge: edgeToTake,
  contrast: levels(15).meta(hints('Least contrast', slider)),
  reach: pixels(2, 2000, 20).meta(hints('Search either side', { unit: 'px' })),
  band: pixels(1, 501, 3).meta(
    hints('Width of each caliper', {
      unit: 'px',
      description: 'Wider ones bear more noise, and narrower ones see smaller burrs.',
    }),
  ),
  exclude: exclusions,
});
/** The station hands a tool its limits along with its own params. */
export type EdgeParams = z.output<typeof StraightEdge> & {
  limits?: { straightness?: { max: number | null }; coverage?: { min: number | null } };
};

export const edge: Definition = {
  type: 'edge',
  title: 'Edge',
  description: 'Finds a straight edge near a line drawn along it, and measures how straight it is.',
  job: 'measure',
  params: StraightEdge,
  measurements: {
    straightness: length('Straightness'),
    angle: { title: 'Angle', unit: '°' },
    ...centre,
    coverage: { title: 'Edge found', unit: '%' },
    found: { title: 'Calipers on the edge' },
  },
  outputs: {
    line: { kind: 'line', title: 'Line' },
    middle: { kind: 'point', title: 'Middle' },
  },
};
