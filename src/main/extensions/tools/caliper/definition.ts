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

export const Caliper = z.strictObject({
  region: regionParam('line', 'circle'),
  polarity: edgePolarity('Along the line, or outwards from the middle of the circle.'),
  edge: edgeToTake,
  contrast: levels(15).meta(hints('Least contrast', slider)),
  band: pixels(1, 501, 11).meta(
    hints('Width of the line', { unit: 'px', when: { 'region.shape': ['line'] } }),
  ),
  reach: pixels(2, 2000, 20).meta(
    hints('Search either side', { unit: 'px', when: { 'region.shape': ['circle'] } }),
  ),
  min_coverage: z
    .number()
    .min(60)
    .max(100)
    .default(60)
    .meta(
      hints('Least share of the circle', {
        unit: '%',
        description: 'Raise it to reject a part whose rim is broken out beyond the search.',
        when: { 'region.shape': ['circle'] },
      }),
    ),
  exclude: exclusions.meta(hints('Left out', { when: { 'region.shape': ['circle'] } })),
});
export type CaliperParams = z.output<typeof Caliper>;

/** With no region, it measures along a line across the image. */
const ON_LINE = { 'region.shape': ['line', null] };
const ON_CIRCLE = { 'region.shape': ['circle'] };

export const caliper: Definition = {
  type: 'caliper',
  title: 'Caliper',
  description: 'Measures an edge or a width along a line, or the diameter of a circle.',
  job: 'measure',
  params: Caliper,
  measurements: {
    width: { ...length('Width'), when: ON_LINE },
    position: { ...length('Position'), when: ON_LINE },
    edges: { title: 'Edges', when: ON_LINE },
    diameter: { ...length('Diameter'), when: ON_CIRCLE },
    deviation: { ...length('Out of round'), when: ON_CIRCLE },
    x: { ...centre.x, when: ON_CIRCLE },
    y: { ...centre.y, when: ON_CIRCLE },
  },
  outputs: {
    circle: { kind: 'circle', title: 'Circle', when: ON_CIRCLE },
    edge: { kind: 'point', title: 'Edge', when: ON_LINE },
    start: { kind: 'point', title: 'Start of the width', when: ON_LINE },
    end: { kind: 'point', title: 'End of the width', when: ON_LINE },
    middle: { kind: 'point', title: 'Middle of the width', when: ON_LINE },
  },
};
