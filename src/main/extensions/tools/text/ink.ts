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
function darknessOf(picture: Picture): Picture {
  const { width, height } = picture;
  const radius = Math.max(2, Math.round(Math.min(width, height) / 6));
  const calm = stretched(blurred(picture.data, picture, 0.7), picture, 0, 255).data;
  const ground = extremes(extremes(calm, width, radius, 'greatest'), width, radius, 'least');
  return { ...picture, data: ground.map((grey, at) => grey - calm[at]!) };
}

const sumOf = ({ data }: Picture): number => data.reduce((sum, value) => sum + value, 0);

/**
 * The sheet's ink in each polarity that has any, the likelier first. Print covers less than its
 * ground does, so the wrong polarity, which takes the gaps for strokes, finds more.
 */
export function inksOf({ picture, levelsPerGrey }: Sheet, polarity: Polarity | 'any'): Ink[] {
  const pictures = [
    ...(polarity === 'light' ? [] : [picture]),
    ...(polarity === 'dark' ? [] : [inverted(picture)]),
  ];
  const inks = pictures.flatMap((darkOnLight) => {
    const strength = darknessOf(darkOnLight);
    const all = runsOf(null, UNMOVED, strength)!;
    const threshold = splitOf(strength, all, LEAST_CONTRAST / levelsPerGrey);
    return threshold === null ? [] : { darkOnLight, strength, threshold };
  });
  return inks.sort((a, b) => sumOf(a.strength) - sumOf(b.strength));
}
