import { inputParam, z } from '../../../sdk.ts';
import { type Definition, hints, length } from '../fields.ts';

const MEASURES = [
  'distance',
  'angle',
  'intersection',
  'midpoint',
  'concentricity',
  'circle',
] as const;
export type Measure = (typeof MEASURES)[number];

const during = (...measure: Measure[]): { when: { measure: Measure[] } } => ({ when: { measure } });
const OF_TWO = during('distance', 'angle', 'intersection', 'midpoint', 'concentricity');
const OF_SPAN = during('distance', 'concentricity');
const OF_PLACE = during('intersection', 'midpoint', 'circle');

const figure = inputParam('point', 'line', 'circle').nullable().default(null);

/** Tune offers only these, so that a tap on an edge takes its line for an angle and not its middle. */
const offers = [
  { ...during('angle', 'intersection'), kinds: ['line'] },
  { ...during('concentricity'), kinds: ['point', 'circle'] },
];

export const Geometry = z.strictObject({
  measure: z
    .enum(MEASURES)
    .default('distance')
    .meta(
      hints('What to measure', {
        labels: {
          distance: 'Distance',
          angle: 'Angle',
          intersection: 'Intersection',
          midpoint: 'Midpoint',
          concentricity: 'Concentricity',
          circle: 'Circle through points',
        },
      }),
    ),
  first: figure.meta({ ...hints('First input', OF_TWO), offers }),
  second: figure.meta({ ...hints('Second input', OF_TWO), offers }),
  points: z
    .array(inputParam('point', 'circle'))
    .max(64)
    .default([])
    .meta(
      hints('Points', {
        description: 'Three or more. Of a circle, its centre counts.',
        ...during('circle'),
      }),
    ),
});
export type GeometryParams = z.output<typeof Geometry>;

export const geometry: Definition = {
  type: 'geometry',
  title: 'Geometry',
  description: 'Measures distances and angles between what earlier tools have found.',
  job: 'measure',
  derives: true,
  params: Geometry,
  measurements: {
    distance: { ...length('Distance'), ...OF_SPAN },
    concentricity: { ...length('Concentricity'), ...during('concentricity') },
    dx: { ...length('Distance in X'), ...OF_SPAN },
    dy: { ...length('Distance in Y'), ...OF_SPAN },
    angle: { title: 'Angle', unit: '°', ...during('angle') },
    out_of_parallel: { title: 'Out of parallel', unit: '°', ...during('angle') },
    diameter: { ...length('Diameter'), ...during('circle') },
    deviation: { ...length('Out of round'), ...during('circle') },
    x: { ...length('Position X'), ...OF_PLACE },
    y: { ...length('Position Y'), ...OF_PLACE },
  },
  outputs: {
    point: { kind: 'point', title: 'Point', ...during('intersection', 'midpoint') },
    line: { kind: 'line', title: 'Line', ...during('distance') },
    circle: { kind: 'circle', title: 'Circle', ...during('circle') },
  },
};
