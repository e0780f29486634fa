import type { Band, Span } from './bar-bands.ts';
import { elementsOf, hasUnclearDigit } from './bar-widths.ts';
import type { Code } from './zxing.ts';

/** What zxing read in the image as it is, and in how many scan lines. */
export interface Sighting extends Span {
  lines: number;
}

interface Claim extends Sighting {
  bands: number;
}

/** However many lines agree, they share the faults of the print, which the bands are freed of. */
const MOST_FOR_LINES = 2;
/** The weight of a text that is taken, and how many times that of all its rivals. */
const LEAST_WEIGHT = 2;
const LEAD = 3;

/** So many scan lines count as one band: the fewer, the less chance a wrong read has of passing the checks. */
function linesABand({ symbology }: Code): number {
  if (symbology.startsWith('DataBar Expanded')) return 1;
  return /^(Code 128|Code 93|DataBar)/.test(symbology) ? 2.5 : 4;
}

/** A part of a longer code can pass for one of these. */
const SHORT_KINDS = ['ITF', 'UPC-E', 'EAN-8'];

/** Whether the bars go on past an end of a read, or may do so out of sight. */
function isPartial({ code, from, to }: Span, bands: Band[]): boolean {
  const elements = elementsOf(code);
  if (!elements || !SHORT_KINDS.includes(code.symbology)) return false;
  const element = (to - from) / elements;
  const goesOn = (distances: number[]): boolean => {
    const beyond = distances.filter((distance) => distance > element / 2).slice(0, 6);
    const isClose = (distance: number, at: number): boolean =>
      distance - (beyond[at - 1] ?? 0) < 3 * element;
    return beyond.length === 6 && beyond.every(isClose);
  };
  const longer = bands.filter(
    ({ edges }) =>
      goesOn(edges.map((edge) => edge - to)) || goesOn(edges.map((edge) => from - edge).reverse()),
  );
  if (longer.length >= 2) return true;
  if (code.symbology !== 'ITF') return false;
  const own = bands.filter(({ read }) => read?.code.text === code.text);
  return !(own.length > 0 ? own : bands).some(({ start, end }) => {
    const margins = [from - start, end - to];
    // Bars that end with the image on both sides were cropped to fit, not cut by chance.
    const isCropped = margins.every((margin) => margin < 1.5 * element);
    return isCropped || margins.every((margin) => margin > 2.2 * element);
  });
}

function claimsOf(sightings: Sighting[], bands: Band[]): Claim[] {
  const all = [
    ...bands.flatMap(({ read }) => (read ? { ...read, lines: 0, bands: 1 } : [])),
    ...sightings.map((sighting) => ({ ...sighting, bands: 0 })),
  ];
  return [...Map.groupBy(all, ({ code }) => code.text).values()].map((same) => ({
    ...same[0]!,
    lines: same.reduce((sum, { lines }) => sum + lines, 0),
    bands: same.reduce((sum, { bands }) => sum + bands, 0),
  }));
}

function weightOf({ code, lines, bands }: Claim): number {
  const ofLines = lines / linesABand(code);
  // The two ways of reading seldom make the same mistake.
  const forAgreement = bands > 0 && lines > 0 ? 1 : 0;
  return bands + Math.min(MOST_FOR_LINES, ofLines) + forAgreement;
}

/** Whether more bands could add nothing: three agree with all that zxing saw. */
export function isBeyondDoubt(sightings: Sighting[], bands: Band[]): boolean {
  const [only, rival] = claimsOf(sightings, bands);
  return !rival && only !== undefined && only.lines > 0 && only.bands >= 3;
}

/** The text that the evidence at one place speaks for, or undefined if it leaves doubt. */
export function weigh(sightings: Sighting[], bands: Band[]): Span | undefined {
  const [best, ...rivals] = claimsOf(sightings, bands)
    .filter((claim) => !isPartial(claim, bands))
    .sort((a, b) => weightOf(b) - weightOf(a));
  if (!best || hasUnclearDigit(best, bands)) return undefined;
  const against = rivals.reduce((sum, rival) => sum + weightOf(rival), 0);
  return weightOf(best) >= Math.max(LEAST_WEIGHT, LEAD * against) ? best : undefined;
}
