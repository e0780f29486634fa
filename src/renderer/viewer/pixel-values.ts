import type { FrameHeader } from '../../shared/frames.ts';
import type { Placement } from './viewport.ts';

/** From so many CSS pixels for one of the image, its values are written into it. */
export const LEAST_VALUE_SCALE = 36;

export function drawValues(
  context: CanvasRenderingContext2D,
  header: FrameHeader | null,
  { origin, scale }: Placement,
): void {
  const values = header?.measures?.values;
  if (!header || !values || scale < LEAST_VALUE_SCALE * devicePixelRatio) return;
  const { region } = header;
  const channels = values.length / (region.width * region.height);
  const size = Math.min(scale / 3.6, 15 * devicePixelRatio);
  context.font = `500 ${size}px "Inter Variable", sans-serif`;
  context.textAlign = 'center';
  context.textBaseline = 'middle';
  // Outlined, so that it reads on any grey.
  context.fillStyle = '#fff';
  context.strokeStyle = '#000b';
  context.lineJoin = 'round';
  context.lineWidth = size / 4;
  for (const [at, value] of values.entries()) {
    const pixel = Math.floor(at / channels);
    const x = origin.x + (region.x + (pixel % region.width) + 0.5) * scale;
    const middle = origin.y + (region.y + Math.floor(pixel / region.width) + 0.5) * scale;
    const y = middle + ((at % channels) - (channels - 1) / 2) * size * 1.1;
    context.strokeText(String(value), x, y);
    context.fillText(String(value), x, y);
  }
}
