import { StationError } from '../../../shared/errors.ts';
import { phrase } from '../../../shared/phrase.ts';
import { bitsPerPixel, findWireFormat, type WireFormat } from '../../../shared/wire-formats.ts';
import {
  checkImageSize,
  type Image,
  type ImageShape,
  type PixelFormat,
  type Samples,
  samplesOf,
} from '../image.ts';
import { demosaic } from './bayer.ts';
import { unpack } from './packing.ts';

/** A frame as the camera sent it. */
export interface RawImage {
  /** A name of GenICam's pixel format naming convention, such as `BayerRG12p`. */
  format: string;
  width: number;
  height: number;
  /** Bytes after each row. Without any, packed rows need not start on a byte. */
  padding?: number;
  data: Uint8Array;
}

function wireFormatOf({ format }: RawImage): WireFormat {
  const found = findWireFormat(format);
  if (found) return found;
  const text = phrase(
    'image.unknown-format',
    'Sightline cannot read the pixel format {format}. Choose another.',
    { format },
  );
  throw new StationError('invalid_params', text);
}

/** The image that it decodes to. Throws for an unknown format and for missing bytes. */
export function shapeOf(raw: RawImage): ImageShape {
  const { width, height, padding = 0, data } = raw;
  const wire = wireFormatOf(raw);
  checkImageSize(width, height);
  const rowBytes = (width * bitsPerPixel(wire)) / 8;
  const needed = padding
    ? (Math.ceil(rowBytes) + padding) * height - padding
    : Math.ceil(rowBytes * height);
  if (width < 1 || height < 1 || data.length < needed) {
    throw new StationError(
      'invalid_input',
      phrase(
        'image.too-few-bytes',
        'A {width} x {height} image in {format} needs {needed} bytes, not {length}.',
        { width, height, format: wire.name, needed, length: data.length },
      ),
    );
  }
  const format = `${wire.layout === 'Mono' ? 'Mono' : 'RGB'}${wire.bits}` as PixelFormat;
  return { width, height, format };
}

/** Whether the bytes are the image's already. */
export function isPlain(raw: RawImage): boolean {
  const { layout, packing } = wireFormatOf(raw);
  return !raw.padding && !packing && (layout === 'Mono' || layout === 'RGB');
}

let mosaic = new ArrayBuffer(0);

/** Fills `target`, which has the shape that `shapeOf` gives. */
export function decodePixels(raw: RawImage, target: Image): void {
  const wire = wireFormatOf(raw);
  const { layout, bits } = wire;
  const samples = samplesOf(target);
  const count = raw.width * raw.height;
  if (layout === 'Mono' || layout === 'RGB' || layout === 'BGR') {
    unpackRows(raw, wire, samples);
    if (layout === 'BGR') swapRedAndBlue(samples);
    return;
  }

  if (bits === 8 && !raw.padding && layout !== 'UYVY' && layout !== 'YUYV') {
    demosaic(raw.data, raw, layout, samples);
    return;
  }

  if (mosaic.byteLength < 2 * count) mosaic = new ArrayBuffer(2 * count);
  if (layout === 'UYVY' || layout === 'YUYV') {
    const pairs = new Uint8Array(mosaic, 0, 2 * count);
    unpackRows(raw, wire, pairs);
    yuvToRgb(pairs, layout === 'UYVY' ? 1 : 0, target.data);
  } else {
    const cells = bits === 8 ? new Uint8Array(mosaic, 0, count) : new Uint16Array(mosaic, 0, count);
    unpackRows(raw, wire, cells);
    demosaic(cells, raw, layout, samples);
  }
}

function unpackRows(raw: RawImage, wire: WireFormat, target: Samples): void {
  const { width, height, padding, data } = raw;
  if (!padding) {
    unpack(data, wire, target);
    return;
  }
  const stride = Math.ceil((width * bitsPerPixel(wire)) / 8) + padding;
  const length = target.length / height;
  for (let y = 0; y < height; y++) {
    unpack(data.subarray(y * stride), wire, target.subarray(y * length, (y + 1) * length));
  }
}

function swapRedAndBlue(samples: Samples): void {
  for (let at = 0; at < samples.length; at += 3) {
    const blue = samples[at] as number;
    samples[at] = samples[at + 2] as number;
    samples[at + 2] = blue;
  }
}

/** BT.601 over the full range. `luma` is where a pixel's Y lies in its two bytes. */
function yuvToRgb(pairs: Uint8Array, luma: 0 | 1, target: Uint8Array): void {
  const rgb = new Uint8ClampedArray(target.buffer, target.byteOffset, target.length);
  for (let from = 0, at = 0; at < rgb.length; from += 2, at += 3) {
    const chroma = (from & ~3) + 1 - luma;
    const y = pairs[from + luma] as number;
    const u = (pairs[chroma] as number) - 128;
    const v = (pairs[chroma + 2] ?? 128) - 128;
    rgb[at] = y + 1.402 * v;
    rgb[at + 1] = y - 0.344_136 * u - 0.714_136 * v;
    rgb[at + 2] = y + 1.772 * u;
  }
}
