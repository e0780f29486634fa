import type { Band, Span } from './bar-bands.ts';
import type { Code } from './zxing.ts';

/* zxing takes the digit that is nearest, however far. A scratch along the bars then gives another text. */

/** The share of the usual difference between wide and narrow that each digit of an ITF must have. */
const LEAST_DIFFERENCE = 0.3;
/** How many times as wide as its neighbour a digit of an EAN or UPC may be. One module of seven makes 1.33. */
const MOST_UNEVEN = 1.22;

const ascending = (a: number, b: number): number => a - b;

/** The number of a code's bars and spaces, where its text fixes it. */
export function elementsOf({ symbology, text }: Code): number | undefined {
  const counts = { ITF: 5 * text.length + 7, 'UPC-E': 33, 'EAN-8': 43, 'UPC-A': 59, 'EAN-13': 59 };
  return counts[symbology as keyof typeof counts];
}

/** Each digit has two wide and three narrow bars, or as many spaces. */
function isClearItf(widths: number[]): boolean {
  const digits = widths.slice(4, -3);
  const differences = Array.from({ length: digits.length / 5 }, (_, digit) => {
    const pair = digits.slice(10 * (digit >> 1), 10 * (digit >> 1) + 10);
    const own = pair.filter((_, at) => at % 2 === digit % 2).sort(ascending);
    return own[3]! - own[2]!;
  }).sort(ascending);
  return differences[0]! > LEAST_DIFFERENCE * differences[differences.length >> 1]!;
}

/** Each digit is two bars and two spaces, of seven modules together. */
function isClearEan(widths: number[], { symbology }: Code): boolean {
  const side = (widths.length - 5) / 2;
  const digits =
    symbology === 'UPC-E'
      ? widths.slice(3, -6)
      : [...widths.slice(3, side), ...widths.slice(-side, -3)];
  const sums = Array.from({ length: digits.length / 4 }, (_, digit) =>
    digits.slice(4 * digit, 4 * digit + 4).reduce((sum, width) => sum + width),
  );
  return sums
    .slice(1)
    .every((sum, at) => Math.max(sum / sums[at]!, sums[at]! / sum) <= MOST_UNEVEN);
}

/** Whether the widths of an ITF, EAN or UPC leave a digit open in most of the bands that show all its bars. */
export function hasUnclearDigit({ code, from, to }: Span, bands: Band[]): boolean {
  const elements = elementsOf(code);
  if (!elements) return false;
  const leeway = (to - from) / elements;
  const isClear = code.symbology === 'ITF' ? isClearItf : isClearEan;
  const whole = bands
    .map(({ edges }) => edges.filter((edge) => edge > from - leeway && edge < to + leeway))
    .filter((edges) => edges.length === elements + 1)
    .map((edges) => edges.slice(1).map((edge, at) => edge - edges[at]!));
  // zxing can make up a bar that is gone, and an ITF has no check digit to show it.
  if (whole.length === 0) return code.symbology === 'ITF';
  // The code may be upside down.
  const clear = whole.filter(
    (widths) => isClear(widths, code) || isClear(widths.toReversed(), code),
  );
  return clear.length < whole.length / 2;
}
