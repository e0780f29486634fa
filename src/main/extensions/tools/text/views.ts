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
  /** From one character to the next, in the view's pixels. Narrow print is widened to it, and wide print narrowed. */
  pitch: number;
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
  { of: 'photo', size: 34, pitch: 23, blur: 1.2 },
  { of: 'ink', size: 32, pitch: 22, blur: 1.5 },
  { of: 'photo', size: 38, pitch: 26, blur: 0.7 },
  { of: 'photo', size: 28, pitch: 18, blur: 1 },
];

/** It bounds the time for one view. A line of 80 characters fits. */
const MOST_WIDTH = 1600;

/** `pitch` is that of the print on the sheet. Until it is known, the print keeps its proportions. */
export function viewOf(line: Line, look: Look, pitch: number | undefined): View {
  const { ink, course, top, bottom, ceiling, floor } = line;
  const margin = 0.3 * (bottom - top);
  const [from, to] = [line.left - margin, line.right + margin];
  const step = (bottom - top) / look.size;
  const widen = pitch ? Math.min(2, Math.max(0.6, (look.pitch * step) / pitch)) : 1;
  const wanted = 8 * Math.ceil((widen * (to - from)) / step / 8);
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
