import type { ReadInputBarcodeFormat } from 'zxing-wasm/reader';
import { readBars, type Scene } from './bar-reader.ts';
import type { CodeParams } from './definition.ts';
import { readDottedMatrices } from './dots/read.ts';
import { readAwkwardPdf417 } from './pdf417.ts';
import type { Picture } from './picture.ts';
import { BAR_FORMATS, type Code, decode, type Read } from './zxing.ts';

type Symbology = CodeParams['symbology'];

const FORMATS: Record<Symbology, ReadInputBarcodeFormat[]> = {
  any: ['DataMatrix', 'QRCode', 'AztecCode', 'PDF417', ...BAR_FORMATS],
  'data-matrix': ['DataMatrix'],
  qr: ['QRCode'],
  aztec: ['AztecCode'],
  pdf417: ['PDF417'],
  '1d': BAR_FORMATS,
};

const isMatrix = ({ symbology }: Code): boolean => /Matrix|QR|Aztec|PDF417/.test(symbology);

async function readDotted({ picture }: Scene, known: Code[]): Promise<Code[]> {
  const decodeDrawing = (drawing: Picture): Promise<Code[]> =>
    decode(drawing, { formats: ['DataMatrix'], isPure: true });
  const found = await readDottedMatrices(picture, decodeDrawing, known);
  return found.map(({ code, corners }) => ({ ...code, corners }));
}

/**
 * The first code gives a tool its text. Recipes rely on zxing's order, from the top, so a code that
 * takes more to read, an Aztec or a PDF417 comes after the others.
 */
function inOrder(codes: Code[], reads: Read[]): Code[] {
  const plain = reads.filter(
    ({ lines, symbology }) => lines !== 1 && !/Aztec|PDF417/.test(symbology),
  );
  const rankOf = (code: Code): number => {
    const at = plain.findIndex(
      ({ text, symbology }) => text === code.text && symbology === code.symbology,
    );
    return at < 0 ? plain.length : at;
  };
  return codes.toSorted((a, b) => rankOf(a) - rankOf(b));
}

/** The codes of a scene that are beyond doubt. Corners are in its picture. */
export async function readCodes(scene: Scene, symbology: Symbology): Promise<Code[]> {
  // A text of one line is never taken by itself, but it tells where to look and what is in doubt.
  const reads = await decode(scene.picture, { formats: FORMATS[symbology], minLineCount: 1 });
  const matrices: Code[] = reads.filter(isMatrix);
  const wants = (kind: Symbology): boolean => symbology === 'any' || symbology === kind;
  const linear = reads.filter((read) => !isMatrix(read));
  const bars = wants('1d') ? await readBars(scene, linear, matrices) : [];
  if (wants('data-matrix')) matrices.push(...(await readDotted(scene, [...bars, ...matrices])));
  if (wants('pdf417') && bars.length + matrices.length === 0)
    return readAwkwardPdf417(scene.picture);
  return inOrder([...bars, ...matrices], reads);
}
