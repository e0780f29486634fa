import type { BayerPhase } from '../../../shared/wire-formats.ts';
import type { Samples } from '../image.ts';
import { bayerKernels, rowKernelName } from './bayer-kernel.ts';
import { bufferOf } from './kernels.ts';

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
  const bytes = cells.BYTES_PER_ELEMENT;
  const rowBytes = width * bytes;
  const slotBytes = rowBytes + 32;
  const { run, memory, at } = bayerKernels.prepare({ rows: 3 * slotBytes, rgb: 3 * rowBytes });
  const [source, target] = [bufferOf(cells), bufferOf(rgb)];

  /** Three slots take the rows in turn. */
  const slotOf = (y: number): number => at.rows + ((y + 3) % 3) * slotBytes;
  const load = (y: number): void => {
    const [from, slot] = [mirrored(y, height) * rowBytes, slotOf(y)];
    source.copy(memory, slot, from, from + rowBytes);
    for (const x of [-1, width]) {
      const inner = slot + mirrored(x, width) * bytes;
      memory.copyWithin(slot + x * bytes, inner, inner + bytes);
    }
  };
  // Each row has green and one other colour, its own. The third lies above and below.
  const redRow = run[rowKernelName(bytes, redX, true)];
  const blueRow = run[rowKernelName(bytes, 1 - redX, false)];
  const end = at.rgb + 3 * rowBytes;
  load(-1);
  load(0);
  for (let y = 0; y < height; y++) {
    load(y + 1);
    ((y & 1) === redY ? redRow : blueRow)?.(slotOf(y - 1), slotOf(y), slotOf(y + 1), at.rgb, end);
    memory.copy(target, 3 * y * rowBytes, at.rgb, end);
  }
}

function mirrored(index: number, length: number): number {
  if (index < 0) return length > 1 ? 1 : 0;
  return index < length ? index : Math.max(0, length - 2);
}
