import type { Shape } from '../../shared/areas.ts';
import { drawHeat } from './heat.ts';
import { drawLabels } from './labels.ts';
import type { Placement, Size } from './viewport.ts';

/** In CSS pixels. */
const CROSS = 9;
/** Among more shapes than this, those that pass are hairlines, which hide less and are quicker to draw. */
const CROWD = 400;

/** A failed shape is thicker too, so that colour never speaks alone. */
function strokeOf({ region, failed }: Shape): { colour: string; width: number } {
  if (failed) return { colour: '#ff4d42', width: region ? 1.5 : 3 };
  return region ? { colour: '#9cc7f5', width: 1 } : { colour: '#45e07f', width: 1.5 };
}

/** Whether the box around a shape reaches the canvas. */
function isInView(shape: Shape, canvas: Size, { origin, scale }: Placement): boolean {
  const points = shape.kind === 'path' ? shape.points : [shape];
  const radius = shape.kind === 'circle' ? Math.abs(shape.radius) * scale : 0;
  const reach = radius + CROSS * devicePixelRatio;
  const reaches = (along: 'x' | 'y', length: number): boolean =>
    points.some((point) => origin[along] + point[along] * scale > -reach) &&
    points.some((point) => origin[along] + point[along] * scale < length + reach);
  return reaches('x', canvas.width) && reaches('y', canvas.height);
}

/** Draws what an inspection found over its image. The image lies on the canvas as `placement` says. */
export function drawOverlay(
  context: CanvasRenderingContext2D,
  shapes: Shape[],
  { origin, scale }: Placement,
): void {
  const ratio = devicePixelRatio;
  const inView = shapes.filter((shape) => isInView(shape, context.canvas, { origin, scale }));
  context.save();
  context.translate(origin.x, origin.y);
  const lines: Shape[] = [];
  // The heat maps go first, so that they cover no line.
  for (const shape of inView) {
    if (shape.kind === 'path' && shape.heat) drawHeat(context, shape.heat, shape.points, scale);
    else lines.push(shape);
  }
  for (const shape of lines.toSorted((a, b) => Number(a.failed ?? 0) - Number(b.failed ?? 0))) {
    context.beginPath();
    if (shape.kind === 'path') {
      for (const { x, y } of shape.points) context.lineTo(x * scale, y * scale);
      if (shape.closed) context.closePath();
    } else if (shape.kind === 'circle') {
      context.arc(shape.x * scale, shape.y * scale, Math.abs(shape.radius) * scale, 0, 2 * Math.PI);
    } else {
      const [x, y, arm] = [shape.x * scale, shape.y * scale, CROSS * ratio];
      context.rect(x - arm, y, 2 * arm, 0);
      context.rect(x, y - arm, 0, 2 * arm);
    }
    const { colour, width } = strokeOf(shape);
    const stroke = (style: string, lineWidth: number): void => {
      context.strokeStyle = style;
      context.lineWidth = lineWidth;
      context.stroke();
    };
    const isHairline = inView.length > CROWD && !shape.failed;
    context.setLineDash(shape.region && !isHairline ? [6 * ratio, 5 * ratio] : []);
    if (!isHairline) stroke('#0009', (width + 2) * ratio);
    stroke(colour, isHairline ? 1 : width * ratio);
  }
  drawLabels(context, inView, scale);
  context.restore();
}
