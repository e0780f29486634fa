import { ALPHABET, CAPITALS, DIGITS, LETTERS } from './alphabet.ts';

/** One place in a line: the characters that may stand there. */
export type Slot = string;

const WILDCARDS: Record<string, Slot> = {
  '9': DIGITS,
  A: CAPITALS,
  a: LETTERS,
  '*': DIGITS + CAPITALS,
  '?': ALPHABET,
};

/** A line break, or `\n` where none can be typed; else one character, with the backslash before it. */
const TOKEN = /\r\n|\\.|./gsu;
const LINE_BREAKS = ['\r\n', '\n', '\r', '\\n'];

/** The slots of each line. Spaces and empty lines only make a mask easier to read. */
export function slotsOf(mask: string): Slot[][] {
  const lines: Slot[][] = [[]];
  for (const token of mask.match(TOKEN) ?? []) {
    const slot = WILDCARDS[token] ?? token.replace(/^\\(?=.)/su, '');
    if (LINE_BREAKS.includes(token)) lines.push([]);
    else if (slot.trim() !== '') lines.at(-1)?.push(slot);
  }
  return lines.filter((slots) => slots.length > 0);
}

/** A set such as `0-9A-F/.` written out. A dash that is not inside a range of letters or digits is itself. */
export function charactersOf(set: string): Slot {
  const written = set.replace(/\d-\d|[A-Z]-[A-Z]|[a-z]-[a-z]/g, (range) => {
    const [from, to] = [ALPHABET.indexOf(range[0]!), ALPHABET.indexOf(range[2]!)];
    return ALPHABET.slice(Math.min(from, to), Math.max(from, to) + 1);
  });
  return [...new Set(written.replace(/\s/g, ''))].join('');
}

export const isReadable = (slot: Slot): boolean =>
  [...slot].every((character) => ALPHABET.includes(character));
