import { cornersOf, type Point } from '../../../sdk-worker.ts';
import { onSheet } from './course.ts';
import type { Line } from './lines.ts';
import { pitchOf } from './marks.ts';
import type { ReadCharacter } from './reading.ts';
import type { Sheet } from './sheet.ts';
import type { Spelt } from './spelling.ts';

/** The middle of each character along the line. Missing ones share the room between their neighbours. */
function middlesOf(characters: Spelt[], pitch: number): number[] {
  const known = characters.flatMap(({ mark }, number) => (mark ? { number, at: mark.at } : []));
  return characters.map((_, number) => {
    const before = known.findLast((other) => other.number <= number);
    const after = known.find((other) => other.number >= number);
    if (before && after && before !== after) {
      const share = (number - before.number) / (after.number - before.number);
      return before.at + share * (after.at - before.at);
    }
    const nearest = before ?? after ?? { number: 0, at: 0 };
    return nearest.at + pitch * (number - nearest.number);
  });
}

/** The line's characters with the spaces between them, each with its box in the image. */
export function placed(characters: Spelt[], line: Line, sheet: Sheet): ReadCharacter[] {
  const pitch =
    pitchOf(characters.flatMap(({ mark }) => mark ?? [])) ?? 0.8 * (line.bottom - line.top);
  const middles = middlesOf(characters, pitch);
  const boxFrom = (left: number, right: number): Point[] =>
    cornersOf({ x: left, y: line.top, width: right - left, height: line.bottom - line.top }).map(
      ({ x, y }) => sheet.toImage(onSheet(line.course, x, y)),
    );
  return characters.flatMap(({ text, confidence, mark }, number) => {
    const middle = middles[number]!;
    const stepBack = middle - (middles[number - 1] ?? -Infinity);
    const stepOn = (middles[number + 1] ?? Infinity) - middle;
    const left = middle - Math.min(pitch, stepBack) / 2;
    const corners = boxFrom(left, middle + Math.min(pitch, stepOn) / 2);
    const character = { text, confidence: Math.round(1000 * confidence) / 10, corners };
    // The model often passes over a space, so a wide step counts as one too.
    const isWideStep = stepBack > Math.max(1.7 * pitch, 1.1 * (line.bottom - line.top));
    const followsSpace = number > 0 && ((mark?.space ?? 0) > 0.5 || isWideStep);
    if (!followsSpace) return character;
    const gap = boxFrom(Math.min(left, middle - stepBack + pitch / 2), left);
    return [{ text: ' ', confidence: 100, corners: gap }, character];
  });
}
