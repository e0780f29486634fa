import {
  type FieldHints,
  type InspectionTool,
  type MeasurementKind,
  regionParam,
  z,
} from '../../sdk.ts';
import type { EdgeChoice } from './pixels/edge-choice.ts';

/** All of a tool but its worker file, which the tools share so that they share their threads. */
export type Definition = Omit<InspectionTool, 'entry'>;

export const hints = (title: string, more: FieldHints = {}): z.GlobalMeta => ({ title, ...more });
export const slider = { control: 'slider' } as const;
export const levels = (usual: number): z.ZodDefault<z.ZodNumber> =>
  z.number().min(1).max(255).default(usual);
export const pixels = (least: number, most: number, usual: number): z.ZodDefault<z.ZodInt> =>
  z.int().min(least).max(most).default(usual);
export const minArea = (usual: number): z.ZodDefault<z.ZodInt> =>
  pixels(1, 1e9, usual).meta(hints('Smallest area', { unit: 'px²' }));

/** A text to compare with. A variable may hold it as a number. */
export const literal = (title: string, description: string): z.ZodOptional<z.ZodType<string>> =>
  z
    .preprocess(
      (given) => (typeof given === 'number' ? String(given) : given),
      z.string().max(10_000),
    )
    .optional()
    .meta(hints(title, { description }));

const leftOutArea = regionParam('rectangle', 'circle').unwrap().unwrap();
/** For the param `exclude`: areas of the region that the tool leaves out. They move as the region does. */
export const exclusions = z.array(leftOutArea).max(32).default([]).meta(hints('Left out'));

export const length = (title: string): MeasurementKind => ({ title, unit: 'length' });
export const area = (title: string): MeasurementKind => ({ title, unit: 'area' });
export const centre = { x: length('Centre X'), y: length('Centre Y') };

/** For the params of a tool that looks for edges. `description` says in which direction it looks. */
export const edgePolarity = (
  description: string,
): z.ZodDefault<z.ZodType<EdgeChoice['polarity']>> =>
  z
    .enum(['any', 'dark-to-light', 'light-to-dark'])
    .default('any')
    .meta(
      hints('Edge goes from', {
        labels: {
          any: 'Either',
          'dark-to-light': 'Dark to light',
          'light-to-dark': 'Light to dark',
        },
        description,
      }),
    );
export const edgeToTake = z
  .enum(['first', 'strongest', 'last'])
  .default('strongest')
  .meta(
    hints('Edge to take', { labels: { first: 'First', strongest: 'Strongest', last: 'Last' } }),
  );
