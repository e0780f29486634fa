import { regionParam, z } from '../../../sdk.ts';
import { centre, type Definition, hints, length, levels, pixels, slider } from '../fields.ts';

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
};
