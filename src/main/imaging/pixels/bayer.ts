import type { BayerPhase } from '../../../shared/wire-formats.ts';
import type { Samples } from '../image.ts';

/** Where red lies in each square of four. A phase names the first two pixels of the top row. */
const RED_AT = { RG: [0, 0], GR: [1, 0], GB: [0, 1], BG: [1, 1] } as const;

/** Bilinear. The border is mirrored, which keeps the pattern's colours in step. */
export function demosaic(
  cells: Samples,
  { width, height }: { width: number; height: number },
  phase: BayerPhase,
  rgb: Samples,
): void {
  const [redX, redY] = RED_AT[phase];
  const rowOf = (y: number): number => width * mirrored(y, height);
  for (let y = 0; y < height; y++) {
    const [above, row, below] = [rowOf(y - 1), rowOf(y), rowOf(y + 1)];
    // Each row has green and one other colour, its own. The third lies above and below.
    const isRedRow = (y & 1) === redY;
    const ownX = isRedRow ? redX : 1 - redX;
    const own = isRedRow ? 0 : 2;
    const third = 2 - own;
    for (let x = 0, at = row * 3; x < width; x++, at += 3) {
      const left = mirrored(x - 1, width);
      const right = mirrored(x + 1, width);
      const beside = (cells[row + left] as number) + (cells[row + right] as number);
      const upright = (cells[above + x] as number) + (cells[below + x] as number);
      if ((x & 1) === ownX) {
        const upper = (cells[above + left] as number) + (cells[above + right] as number);
        const lower = (cells[below + left] as number) + (cells[below + right] as number);
        rgb[at + own] = cells[row + x] as number;
        rgb[at + 1] = (beside + upright + 2) >> 2;
        rgb[at + third] = (upper + lower + 2) >> 2;
      } else {
        rgb[at + own] = (beside + 1) >> 1;
        rgb[at + 1] = cells[row + x] as number;
        rgb[at + third] = (upright + 1) >> 1;
      }
    }
  }
}

function mirrored(index: number, length: number): number {
  if (index < 0) return length > 1 ? 1 : 0;
  return index < length ? index : Math.max(0, length - 2);
}
