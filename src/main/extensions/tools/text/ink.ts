import { UNMOVED } from '../../../sdk-worker.ts';
import { extremes, splitOf } from '../pixels/filters.ts';
import { runsOf } from '../pixels/runs.ts';
import { blurred, type Picture, stretched } from './pictures.ts';
import type { Sheet } from './sheet.ts';

export type Polarity = 'dark' | 'light';

/** The print without its ground. */
export interface Ink {
  /** The sheet, inverted if need be, so that the print is dark. */
  darkOnLight: Picture;
  /** How far each pixel stands out from the ground around it. */
  strength: Picture;
  /** A pixel is ink where its strength is above this. */
  threshold: number;
}

/** In the image's grey levels. What stands out less is the grain of the ground. */
const LEAST_CONTRAST = 5;

const inverted = (picture: Picture): Picture => stretched(picture.data, picture, 255, 0);

/** How much darker each pixel is than the ground, which is what remains when all strokes are closed. */
function parted(picture: Picture): { ground: Picture; strength: Picture } {
  const { width, height } = picture;
  const radius = Math.max(2, Math.round(Math.min(width, height) / 6));
  const calm = stretched(blurred(picture.data, picture, 0.7), picture, 0, 255).data;
  const ground = extremes(extremes(calm, width, radius, 'greatest'), width, radius, 'least');
  return {
    ground: { ...picture, data: ground },
    strength: { ...picture, data: ground.map((grey, at) => grey - calm[at]!) },
  };
}

const sumOf = ({ data }: Picture): number => data.reduce((sum, value) => sum + value, 0);

/** The sum of the steps from each pixel to the one below it. */
const roughnessOf = ({ data, width }: Picture): number =>
  data.reduce((sum, grey, at) => sum + Math.abs(grey - (data[at + width] ?? grey)), 1);

/**
 * The sheet's ink in each polarity that has any, the likelier first. The wrong polarity takes the
 * gaps for strokes, so it tends to find more ink, and it leaves the line behind as a bar in the ground.
 */
export function inksOf({ picture, levelsPerGrey }: Sheet, polarity: Polarity | 'any'): Ink[] {
  const pictures = [
    ...(polarity === 'light' ? [] : [picture]),
    ...(polarity === 'dark' ? [] : [inverted(picture)]),
  ];
  const inks = pictures.flatMap((darkOnLight) => {
    const { ground, strength } = parted(darkOnLight);
    const all = runsOf(null, UNMOVED, strength)!;
    const threshold = splitOf(strength, all, LEAST_CONTRAST / levelsPerGrey);
    const oddness = sumOf(strength) * roughnessOf(ground);
    return threshold === null ? [] : { darkOnLight, strength, threshold, oddness };
  });
  return inks.sort((a, b) => a.oddness - b.oddness);
}
