import type { Point, Shape } from '../../shared/areas.ts';
import type { Placement } from './viewport.ts';

/** In CSS pixels. */
const HEIGHT = 17;
const PADDING = 4;

interface Label extends Point {
  text: string;
  width: number;
  failed: boolean;
}

/** The top left of a shape, where its label hides least of it. */
function anchorOf(shape: Shape): Point | undefined {
  if (shape.kind === 'cross') return shape;
  if (shape.kind === 'circle') {
    const reach = Math.abs(shape.radius) * Math.SQRT1_2;
    return { x: shape.x - reach, y: shape.y - reach };
  }
  const [first, ...others] = shape.points;
  return first && others.reduce((a, b) => (b.x + b.y < a.x + a.y ? b : a), first);
}

/** Those that cover no other. The failed come first, and zooming in makes room for the rest. */
export function legible(labels: Label[], height: number): Label[] {
  const kept: Label[] = [];
  for (const label of labels.toSorted((a, b) => Number(b.failed) - Number(a.failed))) {
    const covers = (other: Label): boolean =>
      Math.abs(other.y - label.y) < height &&
      Math.abs(other.x - label.x) < (other.width + label.width) / 2;
    if (!kept.some(covers)) kept.push(label);
  }
  return kept;
}

/** The context has been moved to the image's origin. */
export function drawLabels(
  context: CanvasRenderingContext2D,
  shapes: Shape[],
  { origin, scale }: Placement,
): void {
  const ratio = devicePixelRatio;
  const height = HEIGHT * ratio;
  context.font = `600 ${12 * ratio}px system-ui, sans-serif`;
  context.textAlign = 'center';
  context.textBaseline = 'middle';
  const isInView = ({ x, y }: Point): boolean =>
    Math.min(x + origin.x, y + origin.y) > -height &&
    x + origin.x < context.canvas.width + height &&
    y + origin.y < context.canvas.height + height;
  const labels = shapes.flatMap((shape) => {
    const { label: text, failed = false } = shape;
    const anchor = text ? anchorOf(shape) : undefined;
    const at = anchor && { x: anchor.x * scale, y: anchor.y * scale };
    if (!text || !at || !isInView(at)) return [];
    return [{ ...at, text, failed, width: context.measureText(text).width + 2 * PADDING * ratio }];
  });
  for (const { x, y, text, width, failed } of legible(labels, height)) {
    context.fillStyle = failed ? '#c62a22' : '#14181dd9';
    context.fillRect(x - width / 2, y - height / 2, width, height);
    context.fillStyle = '#fff';
    context.fillText(text, x, y + ratio / 2);
  }
}
