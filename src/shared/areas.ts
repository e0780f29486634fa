import { z } from 'zod';

/* Places are in pixels from the image's top left corner, so the first pixel's middle is at 0.5. */

export interface Point {
  x: number;
  y: number;
}

const place = z.number().min(-100_000).max(100_000);
const extent = z.number().min(1).max(100_000);

/** Where a tool looks, as the part lay when it was taught. */
export const areaShapes = {
  rectangle: z.strictObject({
    shape: z.literal('rectangle'),
    x: place,
    y: place,
    width: extent,
    height: extent,
  }),
  circle: z.strictObject({
    shape: z.literal('circle'),
    x: place,
    y: place,
    radius: extent,
    /** Makes it a ring. */
    inner_radius: z.number().min(0).max(100_000).optional(),
  }),
  line: z.strictObject({ shape: z.literal('line'), x: place, y: place, to_x: place, to_y: place }),
};
export type Area = z.infer<(typeof areaShapes)[keyof typeof areaShapes]>;

export function areaIn(value: unknown): Area | undefined {
  return Object.values(areaShapes)
    .map((shape) => shape.safeParse(value).data)
    .find(Boolean);
}

/**
 * From where the part was taught to where it is: a change of size and a turn about the origin,
 * clockwise in radians, then a shift. `scale` is 1 unless it is given.
 */
export const Pose = z.object({
  x: z.number(),
  y: z.number(),
  angle: z.number(),
  scale: z.number().positive().optional(),
});
export type Pose = z.infer<typeof Pose>;

/** The level of a heat map at which a place is just at its tool's limit. */
export const HEAT_AT_LIMIT = 128;

/** How unlike a good part each cell of a grid is. `levels` is Base64, with a byte for each cell, row by row. */
export const Heat = z.object({ columns: z.int().min(1), rows: z.int().min(1), levels: z.string() });
export type Heat = z.infer<typeof Heat>;

/** What is drawn over an image. `region` is where a tool looked; all else is what it found. */
export const Shape = z.intersection(
  z.discriminatedUnion('kind', [
    z.object({
      kind: z.literal('path'),
      points: z.array(z.object({ x: z.number(), y: z.number() })),
      closed: z.boolean(),
      /**
       * Makes it a heat map, whose four corners are the points, clockwise from that of the first
       * cell. It is no kind of its own, so that a client which knows no heat maps draws its outline.
       */
      heat: Heat.optional(),
    }),
    z.object({ kind: z.literal('circle'), x: z.number(), y: z.number(), radius: z.number() }),
    z.object({ kind: z.literal('cross'), x: z.number(), y: z.number() }),
  ]),
  z.object({
    region: z.boolean().optional(),
    failed: z.boolean().optional(),
    /** Written beside it, such as the number of a place. */
    label: z.string().optional(),
    /** The label then lies just beyond this point of the image, as seen from the shape's middle, and hides none of the shape. */
    labelBeyond: z.object({ x: z.number(), y: z.number() }).optional(),
  }),
);
export type Shape = z.infer<typeof Shape>;
