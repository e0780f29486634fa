import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import type { ReaderOptions, ReadInputBarcodeFormat, ReadResult } from 'zxing-wasm/reader';
import type { Point } from '../../../sdk-worker.ts';
import type { Picture } from './picture.ts';

export interface Code {
  text: string;
  /** As people know it, such as `Code 128`. */
  symbology: string;
  /** Clockwise. In a 1D code the first two are the ends of a line across the bars. */
  corners: Point[];
  /** Its text is a row of GS1 fields. */
  isGs1?: boolean;
  /** The eight digits under a UPC-E. */
  printed?: string | undefined;
}

export interface Read extends Code {
  /** The scan lines that gave this text. 0 for a 2D code. */
  lines: number;
}

/** Left to guess among the kinds of Code 39, zxing takes some plain texts for others. */
export const BAR_FORMATS: ReadInputBarcodeFormat[] = [
  'Code128',
  'Code39Std',
  'Code93',
  'EANUPC',
  'ITF',
  'Codabar',
  'DataBar',
];

const NAMES: Record<string, string> = {
  Code128: 'Code 128',
  Code39: 'Code 39',
  Code93: 'Code 93',
  EAN13: 'EAN-13',
  EAN8: 'EAN-8',
  UPCA: 'UPC-A',
  UPCE: 'UPC-E',
  DataBarOmni: 'DataBar',
  DataBarLtd: 'DataBar Limited',
  DataBarExp: 'DataBar Expanded',
  DataBarStk: 'DataBar Stacked',
  DataBarStkOmni: 'DataBar Stacked',
  DataBarExpStk: 'DataBar Expanded Stacked',
  DataMatrix: 'Data Matrix',
  QRCode: 'QR',
  QRCodeModel1: 'QR',
  QRCodeModel2: 'QR',
  MicroQRCode: 'Micro QR',
  RMQRCode: 'rMQR',
  AztecCode: 'Aztec',
  CompactPDF417: 'PDF417',
};

let loading: Promise<typeof import('zxing-wasm/reader')> | undefined;

/** Left to itself, the library would fetch its wasm from the internet. */
async function loadReader(): NonNullable<typeof loading> {
  const zxing = await import('zxing-wasm/reader');
  const wasm = readFileSync(
    createRequire(import.meta.url).resolve('zxing-wasm/reader/zxing_reader.wasm'),
  );
  await zxing.prepareZXingModule({
    overrides: { wasmBinary: new Uint8Array(wasm).buffer },
    fireImmediately: true,
  });
  return zxing;
}

function readOf({ text, format, position, contentType, extra, lineCount }: ReadResult): Read {
  // A UPC-A has the bars of the EAN-13 that begins with 0.
  const isUpcA = format === 'EAN13' && text.startsWith('0');
  return {
    text,
    symbology: isUpcA ? 'UPC-A' : (NAMES[format] ?? format),
    corners: [position.topLeft, position.topRight, position.bottomRight, position.bottomLeft],
    isGs1: contentType === 'GS1',
    printed: format === 'UPCE' ? JSON.parse(extra || '{}').UPCE : undefined,
    lines: lineCount,
  };
}

/** A PDF417 may spend all of its error correction on words that were not seen. Then any text fits. */
const isUnchecked = ({ symbology, extra }: ReadResult): boolean =>
  symbology === 'PDF417' && JSON.parse(extra || '{}').UEC === 0;

/** What zxing reads in a picture. Its 1D codes are still to be weighed. */
export async function decode(picture: Picture, options: ReaderOptions): Promise<Read[]> {
  loading ??= loadReader();
  const zxing = await loading;
  const { width, height, data } = picture;
  const pixels = new Uint32Array(data.length);
  for (let at = 0; at < data.length; at++) pixels[at] = 0xff00_0000 | (0x01_0101 * data[at]!);
  const rgba = { data: new Uint8ClampedArray(pixels.buffer), width, height };
  const results = await zxing.readBarcodes(rgba as never, { textMode: 'Plain', ...options });
  return results.filter((result) => !isUnchecked(result)).map(readOf);
}
