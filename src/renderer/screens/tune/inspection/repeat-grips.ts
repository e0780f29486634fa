import type { Area, Point } from '../../../../shared/areas.ts';
import { boxOf } from '../../../../shared/poses.ts';
import { Repeat } from '../../../../shared/repeats.ts';
import type { ToolProps } from './setup.ts';

/** A point of a repeat, and what the repeat becomes when that is dragged elsewhere. */
interface Grip {
  at: Point;
  to(point: Point): Repeat;
}

/** Fine enough that the last of 500 steps is within a pixel. */
const tidy = (value: number): number => Math.round(value * 1000) / 1000;

export function repeatOf({ setup, tool }: ToolProps): Repeat | undefined {
  return Repeat.safeParse(setup.shown('tools', tool.id, 'repeat')).data;
}

/** A few places beside the region, towards `middle`, so that they lie in the image. */
export function firstRepeat(pattern: Repeat['pattern'], region: Area, middle: Point): Repeat {
  if (pattern === 'ring') return { pattern, count: 4, x: tidy(middle.x), y: tidy(middle.y) };
  const box = boxOf(region);
  const step = 1.2 * Math.max(box.width, box.height);
  const towards = (along: 'x' | 'y'): number => tidy(box[along] <= middle[along] ? step : -step);
  const [across, down] = [
    { x: towards('x'), y: 0 },
    { x: 0, y: towards('y') },
  ];
  return { pattern, columns: 2, rows: 2, across, down };
}

/**
 * A ring is held at its centre. A grid is held at its last column and its last row, since an error
 * there is shared among all steps. `first` is the middle of the first place.
 */
export function gripsOfRepeat(repeat: Repeat, first: Point): Grip[] {
  if (repeat.pattern === 'ring')
    return [{ at: repeat, to: ({ x, y }) => ({ ...repeat, x: tidy(x), y: tidy(y) }) }];
  const gripsAlong = (way: 'across' | 'down', steps: number): Grip[] => {
    if (steps === 0) return [];
    const at = { x: first.x + steps * repeat[way].x, y: first.y + steps * repeat[way].y };
    const to = ({ x, y }: Point): Repeat => ({
      ...repeat,
      [way]: { x: tidy((x - first.x) / steps), y: tidy((y - first.y) / steps) },
    });
    return [{ at, to }];
  };
  return [...gripsAlong('across', repeat.columns - 1), ...gripsAlong('down', repeat.rows - 1)];
}
