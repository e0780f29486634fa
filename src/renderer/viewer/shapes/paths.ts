import type { Point, Shape } from '../../../shared/areas.ts';
import type { Placement } from '../viewport.ts';

/** In CSS pixels: the radius of the ring that stands for a point. */
const POINT_RADIUS = 7;

/** Shapes of the image as one SVG path on the screen. */
export function pathOf(shapes: Shape[], { origin, scale }: Placement): string {
  const place = ({ x, y }: Point): string => `${origin.x + x * scale} ${origin.y + y * scale}`;
  const pathOfOne = (shape: Shape): string => {
    if (shape.kind === 'path')
      return `M${shape.points.map(place).join('L')}${shape.closed ? 'Z' : ''}`;
    const radius = shape.kind === 'circle' ? shape.radius * scale : POINT_RADIUS;
    const half = `a${radius} ${radius} 0 1 0`;
    return `M${place(shape)}m${-radius} 0${half} ${2 * radius} 0${half} ${-2 * radius} 0`;
  };
  return shapes.map(pathOfOne).join('');
}
