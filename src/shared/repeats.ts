import { z } from 'zod';
import type { Pose } from './areas.ts';
import { moved } from './poses.ts';

export const MOST_PLACES = 500;

const coordinate = z.number().min(-100_000).max(100_000);
const Step = z.strictObject({ x: coordinate, y: coordinate });
const count = z.int().min(1).max(MOST_PLACES);

/** The places at which a tool runs. Its region is the first, and all is in pixels of the part as taught. */
export const Repeat = z.discriminatedUnion('pattern', [
  z
    .strictObject({
      pattern: z.literal('grid'),
      columns: count,
      rows: count,
      /** From one column to the next, and from one row to the next. */
      across: Step,
      down: Step,
    })
    .refine(
      ({ columns, rows }) => columns * rows <= MOST_PLACES,
      'A grid may have up to 500 places',
    ),
  z.strictObject({ pattern: z.literal('ring'), count, x: coordinate, y: coordinate }),
]);
export type Repeat = z.infer<typeof Repeat>;

/** What moves the first place to each: row by row on a grid, and clockwise on a ring. */
export function placesOf(repeat: Repeat): Pose[] {
  if (repeat.pattern === 'ring') {
    const { x, y, count } = repeat;
    return Array.from({ length: count }, (_, place) => {
      const angle = (2 * Math.PI * place) / count;
      return { ...moved({ x: -x, y: -y }, { x, y, angle }), angle };
    });
  }
  const { columns, rows, across, down } = repeat;
  return Array.from({ length: columns * rows }, (_, place) => {
    const [column, row] = [place % columns, Math.floor(place / columns)];
    return { x: column * across.x + row * down.x, y: column * across.y + row * down.y, angle: 0 };
  });
}
