import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import type { ReadInputBarcodeFormat } from 'zxing-wasm/reader';
import { phrase, type Shape, type ToolInput, type ToolOutput } from '../../../sdk-worker.ts';
import { greyOf, OUTSIDE } from '../pixels/grey.ts';
import { runsOf } from '../pixels/runs.ts';
import type { CodeParams } from './definition.ts';

const BARS: ReadInputBarcodeFormat[] = [
  'Code128',
  'Code39',
  'Code93',
  'EANUPC',
  'ITF',
  'Codabar',
  'DataBar',
];
const FORMATS: Record<CodeParams['symbology'], ReadInputBarcodeFormat[]> = {
  any: ['DataMatrix', 'QRCode', ...BARS],
  'data-matrix': ['DataMatrix'],
  qr: ['QRCode'],
  '1d': BARS,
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

export async function run(input: ToolInput<CodeParams>): Promise<ToolOutput> {
  const { params, pose } = input;
  loading ??= loadReader();
  const zxing = await loading;
  const grey = greyOf(input);
  const within = runsOf(params.region, pose, grey);
  if (!within) return OUTSIDE;
  const { x, y, width, height } = within.bounds;
  const pixels = new Uint32Array(width * height).fill(0xffff_ffff);
  within.forEach((row, from, to) => {
    for (let at = from; at < to; at++) {
      pixels[(row - y) * width + at - x] =
        0xff00_0000 | (0x01_0101 * Math.round(grey.data[row * grey.width + at]! / grey.level));
    }
  });
  const picture = { data: new Uint8ClampedArray(pixels.buffer), width, height };
  const options = { formats: FORMATS[params.symbology], textMode: 'Plain' } as const;
  const codes = await zxing.readBarcodes(picture as never, options);

  const measurements = { count: codes.length };
  const shapes = codes.map(
    ({ position: { topLeft, topRight, bottomRight, bottomLeft } }): Shape => {
      const points = [topLeft, topRight, bottomRight, bottomLeft].map((corner) => ({
        x: x + corner.x,
        y: y + corner.y,
      }));
      return { kind: 'path', points, closed: true };
    },
  );
  const wanted = new RegExp(`^(?:${params.match || '.*'})$`, 's');
  const text = (codes.find((code) => wanted.test(code.text)) ?? codes[0])?.text;
  if (text === undefined)
    return { measurements, failure: phrase('tool.no-code', 'No code was read') };
  return {
    measurements,
    shapes,
    text,
    ...(!wanted.test(text) && { failure: phrase('tool.code-mismatch', 'The code does not match') }),
  };
}
