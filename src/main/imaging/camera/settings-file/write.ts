import type { Feature } from '../../../../shared/contract/cameras.ts';
import { type FeatureTree, splitName } from '../../../../shared/features.ts';
import { isRaw, twinOf } from '../twins.ts';
import { whyNoRecipeHolds } from './left-out.ts';
import { MAGIC } from './persistence.ts';

/** A viewer writes the lines in turn, so what unlocks or limits a feature comes before it. */
const FIRST = [
  /Auto$/,
  /^(PixelFormat|Binning|Decimation)/,
  /^(Width|Height)$/,
  /^Offset[XY]$/,
  /^Exposure/,
  /^AcquisitionFrameRate(Enable|Mode)$/,
];

function rank({ name }: Feature): number {
  const at = FIRST.findIndex((pattern) => pattern.test(splitName(name).base));
  return at < 0 ? FIRST.length : at;
}

/** The features that can be written now, as a GenApi persistence file that any version reads. */
export function writePersistence(tree: FeatureTree, held: Feature[]): string {
  const writable = new Set(held.filter(({ locked }) => !locked).map(({ name }) => name));
  const isSaved = ({ name, value }: Feature): boolean => {
    const isDoubled = isRaw(name) && writable.has(twinOf(name));
    const fitsALine = /^[^\s{][^\p{Cc}#]*$/u.test(String(value));
    return writable.has(name) && !isDoubled && fitsALine && !whyNoRecipeHolds(name);
  };
  const device = ['DeviceVendorName', 'DeviceModelName']
    .map((name) => held.find((feature) => feature.name === name)?.value ?? 'Camera')
    .join('::')
    .replaceAll(/\p{Cc}/gu, ' ');
  const saved = held.filter(isSaved).sort((a, b) => rank(a) - rank(b));
  return [
    `# ${MAGIC}`,
    '# GenApi persistence file (version 3.1.0)',
    `# Device = ${device} -- Saved by Sightline`,
    ...saved.flatMap((feature) => linesOf(feature, tree)),
    '',
  ].join('\n');
}

/** Its selectors, its value, and the selectors put back. */
function linesOf({ name, value }: Feature, tree: FeatureTree): string[] {
  const node = tree.find(name);
  if (!node) return [];
  const text = typeof value === 'boolean' ? Number(value) : value;
  return [
    ...tree.selection(node, tree.chosenIn(name)),
    [node.ownName ?? node.name, text],
    ...tree.selection(node),
  ].map((line) => line.join('\t'));
}
