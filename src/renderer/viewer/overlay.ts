import type { Shape } from '../../shared/areas.ts';
import { drawLabels } from './labels.ts';
import type { Placement } from './viewport.ts';

/** In CSS pixels. */
const CROSS = 9;

/** A failed shape is thicker too, so that colour never speaks alone. */
function strokeOf({ region, failed }: Shape): { colour: string; width: number } {
  if (failed) return { colour: '#ff4d42', width: region ? 1.5 : 3 };
  return region ? { colour: '#9cc7f5', width: 1 } : { colour: '#45e07f', width: 1.5 };
}

/** Draws what an inspection found over its image. The image lies on the canvas as `placement` says. */
export function drawOverlay(
  context: CanvasRenderingContext2D,
  shapes: Shape[],
  { origin, scale }: Placement,
): void {
  const ratio = devicePixelRatio;
  context.save();
  context.translate(origin.x, origin.y);
  for (const shape of [...shapes].sort((a, b) => Number(a.failed ?? 0) - Number(b.failed ?? 0))) {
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
    context.setLineDash(shape.region ? [6 * ratio, 5 * ratio] : []);
    for (const [style, extra] of [
      ['#0009', 2],
      [colour, 0],
    ] as const) {
      context.strokeStyle = style;
      context.lineWidth = (width + extra) * ratio;
      context.stroke();
    }
  }
  drawLabels(context, shapes, { origin, scale });
  context.restore();
}
