import type { Point } from '../../../../shared/areas.ts';
import type { Figure } from '../../../../shared/figures.ts';

/** In CSS pixels. Without it, a point that lies on a line could never be the nearer of the two. */
const HEAD_START_OF_POINTS = 14;

/** How far a point is from what is drawn of a figure. */
function distanceTo(figure: Figure, { x, y }: Point): number {
  if (figure.kind !== 'line') {
    const radius = figure.kind === 'circle' ? figure.radius : 0;
    return Math.abs(Math.hypot(x - figure.x, y - figure.y) - radius);
  }
  const { from, to } = figure;
  const [dx, dy] = [to.x - from.x, to.y - from.y];
  const along = ((x - from.x) * dx + (y - from.y) * dy) / (dx * dx + dy * dy || 1);
  const share = Math.min(1, Math.max(0, along));
  return Math.hypot(from.x + share * dx - x, from.y + share * dy - y);
}

/** The one of at least one that a tap means. `scale` is how many CSS pixels one of the image takes. */
export function tapped<Item extends { figure: Figure }>(
  items: Item[],
  tap: Point,
  scale: number,
): Item {
  const distanceOf = ({ figure }: Item): number =>
    scale * distanceTo(figure, tap) - (figure.kind === 'point' ? HEAD_START_OF_POINTS : 0);
  return items.reduce((best, item) => (distanceOf(item) < distanceOf(best) ? item : best));
}
