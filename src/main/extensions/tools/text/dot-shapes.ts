/**
 * The characters that the model mixes up in dotted print, in the forms that fonts of 5 by 7 dots
 * commonly give them. A form is five columns in hexadecimal, with the top dot in the lowest bit.
 */
const FORMS: Record<string, string[]> = {
  '0': ['3e4141413e', '3e5149453e', '1c2241221c', '7f4141417f'],
  '2': ['4261514946', '6251494946', '7249494946', '794949494f'],
  '3': ['2141454b31', '2241494936', '2141494d33', '494949497f'],
  '5': ['2745454539', '2f49494931', '4f49494979'],
  '6': ['3c4a494930', '3e49494932', '7f49494979'],
  '8': ['3649494936', '7f4949497f'],
  '9': ['064949291e', '264949493e', '4f4949497f'],
  A: ['7e1111117e', '7c1211127c', '7e0909097e'],
  B: ['7f49494936', '417f494936'],
  C: ['3e41414122'],
  D: ['7f4141221c', '7f4141413e', '417f41413e'],
  E: ['7f49494941'],
  F: ['7f09090901', '7f09090101'],
  G: ['3e4149497a', '3e41415132', '3e41415173', '3e4149493a'],
  H: ['7f0808087f'],
  M: ['7f020c027f', '7f0204027f', '7f021c027f'],
  N: ['7f0408107f', '7f0204087f'],
  P: ['7f09090906'],
  R: ['7f09192946', '7f09090976'],
  S: ['4649494931', '2649494932'],
  U: ['3f4040403f'],
  V: ['1f2040201f', '0718601807', '0f3040300f'],
  W: ['3f4038403f', '7f2018207f'],
  Z: ['6151494543', '6159494d43'],
};

/** The characters of each family are taken for one another. */
const FAMILIES = ['0235689BCDGSZ', 'AEFPR', 'HMNUVW'];

/** Pixels from one row of dots to the next. */
export const DOT_PITCH = 3;
/** A character of 5 by 7 dots, with a little ground around it. */
export const CELL = { width: 17, height: 25 };

/** Fonts differ in the gap between characters, so a character may fill more or less of its place. */
const COLUMN_PITCHES = [2.5, 2.75, 3];
/** As a deviation in pixels: fine dots and bold ones. */
const DOT_SIZES = [1.45, 1.85];

export interface DotShape {
  character: string;
  /** Of a `CELL`, with a mean of 0 and a length of 1. */
  pixels: Float32Array;
}

/** Changes the pixels in place. */
export function standardised(pixels: Float32Array): Float32Array {
  let [sum, squares] = [0, 0];
  for (let at = 0; at < pixels.length; at++) {
    sum += pixels[at]!;
    squares += pixels[at]! ** 2;
  }
  const mean = sum / pixels.length;
  const length = Math.sqrt(squares - sum * mean) || 1;
  for (let at = 0; at < pixels.length; at++) pixels[at] = (pixels[at]! - mean) / length;
  return pixels;
}

function drawn(form: string, columnPitch: number, dotSize: number): Float32Array {
  const pixels = new Float32Array(CELL.width * CELL.height);
  for (const [column, bits] of Buffer.from(form, 'hex').entries()) {
    for (let row = 0; row < 7; row++) {
      if (((bits >> row) & 1) === 0) continue;
      const x = (CELL.width - 1) / 2 + (column - 2) * columnPitch;
      const y = (CELL.height - 1) / 2 + (row - 3) * DOT_PITCH;
      for (let at = 0; at < pixels.length; at++) {
        const squared = ((at % CELL.width) - x) ** 2 + (Math.floor(at / CELL.width) - y) ** 2;
        pixels[at]! += Math.exp(-squared / (2 * dotSize ** 2));
      }
    }
  }
  return standardised(pixels);
}

export interface Family {
  characters: string[];
  /** Each form in each width and size of dot. */
  shapes: DotShape[];
  /** Each form once, which is enough to find where a character lies. */
  roughShapes: DotShape[];
}

function familyOf(members: string): Family {
  const characters = [...members];
  const shapesIn = (columnPitch: number, dotSize: number): DotShape[] =>
    characters.flatMap((character) =>
      FORMS[character]!.map((form) => ({ character, pixels: drawn(form, columnPitch, dotSize) })),
    );
  const shapes = COLUMN_PITCHES.flatMap((columnPitch) =>
    DOT_SIZES.flatMap((dotSize) => shapesIn(columnPitch, dotSize)),
  );
  return { characters, shapes, roughShapes: shapesIn(COLUMN_PITCHES[1]!, DOT_SIZES[0]!) };
}

export const LOOK_ALIKES: Family[] = FAMILIES.map(familyOf);
