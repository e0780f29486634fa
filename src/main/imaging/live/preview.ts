import type { Look } from '../../../shared/frames.ts';
import { type Image, pixelFormats } from '../image.ts';
import { bufferOf } from '../pixels/kernels.ts';
import type { Cut } from './cut.ts';
import { previewKernels } from './preview-kernels.ts';

const ROWS_AT_ONCE = 8;

/**
 * The cut at 8 bits, with the image's channels. Each pixel is the mean of exactly the area that it
 * covers, so fine texture does not turn into moiré and a thin scratch does not vanish.
 */
export function renderPreview(
  image: Image,
  cut: Cut,
  range?: Look['range'],
): Uint8Array<ArrayBuffer> {
  const { region, width, height } = cut;
  const { channels, bits } = pixelFormats[image.format];
  const bytes = bits === 8 ? 1 : 2;
  const [source, preview] = [bufferOf(image.data), new Uint8Array(width * height * channels)];
  const rowLength = region.width * channels;
  const copyRow = (y: number, target: Uint8Array, to: number): void => {
    const from = ((region.y + y) * image.width + region.x) * channels * bytes;
    source.copy(target, to, from, from + rowLength * bytes);
  };
  if (bits === 8 && !range && width === region.width && height === region.height) {
    for (let y = 0; y < height; y++) copyRow(y, preview, y * rowLength);
    return preview;
  }

  const padded = 16 * Math.ceil(rowLength / 16);
  const [stride, sumsStride, pixelsStride] = [padded * bytes, 4 * padded, width * channels];
  const { run, memory, at } = previewKernels.prepare({
    rows: ROWS_AT_ONCE * stride,
    weights: 4 * ROWS_AT_ONCE,
    sums: 4 * sumsStride,
    columns: 16 * padded,
    borders: 8 * width,
    pixels: 4 * pixelsStride,
  });
  const [stepX, stepY] = [region.width / width, region.height / height];
  for (let x = 0; x < width; x++) {
    const column = Math.min(Math.floor((x + 1) * stepX), region.width - 1);
    memory.writeInt32LE(16 * channels * column, at.borders + 8 * x);
    memory.writeFloatLE((x + 1) * stepX - column, at.borders + 8 * x + 4);
  }
  const [black, white] = range ?? [0, 2 ** bits - 1];
  const gain = 255 / (white - black);

  const sumRowsFor = (y: number, sums: number): void => {
    const [top, bottom] = [y * stepY, Math.min((y + 1) * stepY, region.height)];
    for (let row = Math.floor(top), keeps = 0; row < bottom; keeps = 1) {
      let taken = 0;
      for (; taken < ROWS_AT_ONCE && row < bottom; taken++, row++) {
        const share = Math.min(row + 1, bottom) - Math.max(row, top);
        memory.writeFloatLE((share * gain) / (stepX * stepY), at.weights + 4 * taken);
        copyRow(row, memory, at.rows + taken * stride);
      }
      const rowsEnd = at.rows + taken * stride;
      run[`addRows${bytes}`](at.rows, rowsEnd, stride, at.weights, sums, sums + sumsStride, keeps);
    }
  };
  // Four rows of the preview at a time, one in each lane of a vector.
  const [bordersEnd, offset] = [at.borders + 8 * width, 0.5 - black * gain];
  for (let y = 0; y < height; y += 4) {
    const lanes = Math.min(4, height - y);
    for (let lane = 0; lane < lanes; lane++) sumRowsFor(y + lane, at.sums + lane * sumsStride);
    run.interleave(at.sums, sumsStride, at.columns, at.columns + 16 * padded);
    for (let channel = 0; channel < channels; channel++) {
      const [columns, pixels] = [at.columns + 16 * channel, at.pixels + channel];
      run.narrow(columns, at.borders, bordersEnd, channels, offset, pixels, pixelsStride);
    }
    memory.copy(preview, y * pixelsStride, at.pixels, at.pixels + lanes * pixelsStride);
  }
  return preview;
}
