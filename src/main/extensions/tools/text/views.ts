import { isInside, sampleAt } from '../pixels/grey.ts';
import { onSheet } from './course.ts';
import type { Line } from './lines.ts';
import { blurred, type Picture, quantiles, sampled, stretched } from './pictures.ts';
import { VIEW_HEIGHT } from './recogniser.ts';

/** One way to show a line to the model. */
export interface Look {
  /** `ink` has the ground taken away. `photo` keeps it, which is better where it is hard to tell from the print. */
  of: 'ink' | 'photo';
  /** The height of the characters, in the view's pixels. */
  size: number;
  /** Above 1 the characters are made wider. */
  widen: number;
  /** It joins dots into strokes. In the view's pixels. */
  blur: number;
}

export interface View {
  picture: Picture;
  /** Where on the line's course the view begins and ends. */
  from: number;
  to: number;
}

/** In the order in which they are tried. */
export const LOOKS: Look[] = [
  { of: 'photo', size: 34, widen: 1, blur: 1.2 },
  { of: 'ink', size: 30, widen: 0.8, blur: 1.6 },
  { of: 'photo', size: 38, widen: 0.7, blur: 0 },
  { of: 'ink', size: 32, widen: 1.35, blur: 1.8 },
];

/** It bounds the time for one view. A line of 80 characters fits. */
const MOST_WIDTH = 1600;

export function viewOf(line: Line, look: Look): View {
  const { ink, course, top, bottom, ceiling, floor } = line;
  const margin = 0.3 * (bottom - top);
  const [from, to] = [line.left - margin, line.right + margin];
  const step = (bottom - top) / look.size;
  const wanted = 8 * Math.ceil((look.widen * (to - from)) / step / 8);
  const size = { width: Math.min(MOST_WIDTH, Math.max(32, wanted)), height: VIEW_HEIGHT };

  const values = sampled(size, Math.min(4, Math.ceil(step)), (column, row) => {
    const down = (top + bottom) / 2 + (row - VIEW_HEIGHT / 2) * step;
    const along = from + (column / size.width) * (to - from);
    const { x, y } = onSheet(course, along, Math.min(floor, Math.max(ceiling, down)));
    if (look.of === 'photo') return sampleAt(ink.darkOnLight, x, y);
    return isInside(ink.strength, x, y) ? -sampleAt(ink.strength, x, y) : 0;
  });
  const soft = blurred(values, size, look.blur);
  const [black = 0, white = 0] = quantiles(soft, 0.02, look.of === 'ink' ? 0.7 : 0.98);
  return { picture: stretched(soft, size, black, white), from, to };
}
