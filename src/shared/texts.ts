/** Turns an English text of the station into the reader's language. What is not known stays English. */
export type Say = (text: string) => string;

/** `{0}` stands for any text, and `{+0}` for one that has a translation of its own. */
const PLACEHOLDER = /\{(\+?)(\d)\}/g;

const LONGEST_MATCHED = 600;
const MOST_REMEMBERED = 2000;
/** A name does not run on into a sentence that begins with another. */
const QUOTED = '(?:(?!\\. ").)*?';
const QUANTITY = /^-?\d+\.\d+(\s\S+)?$/;
/** From the coarsest to the finest. */
const SEPARATORS = [/(\n)/, /(?<=[.?!])( )/, /( › |: |; )/];

const literal = (text: string): string => text.replaceAll(/[$()*+.?[\\\]^{|}]/g, '\\$&');
const lowerFirst = (text: string): string => text.charAt(0).toLowerCase() + text.slice(1);

interface Pattern {
  matcher: RegExp;
  translation: string;
  /** How many of its characters are fixed. The most specific pattern is tried first. */
  weight: number;
}

function patternOf(english: string, translation: string, terms: string): Pattern {
  let [source, from] = ['', 0];
  for (const { 0: whole, 1: isTerm, 2: number, index } of english.matchAll(PLACEHOLDER)) {
    source += literal(english.slice(from, index));
    if (source.includes(`(?<p${number}>`)) source += `\\k<p${number}>`;
    else source += `(?<p${number}>${isTerm ? terms : source.endsWith('"') ? QUOTED : '.*?'})`;
    from = index + whole.length;
  }
  return {
    matcher: new RegExp(`^${source}${literal(english.slice(from))}$`),
    translation,
    weight: english.replaceAll(PLACEHOLDER, '').length,
  };
}

/** `texts` has a translation for each English text. */
export function translator(texts: Record<string, string>, decimalMark: string): Say {
  const entries = Object.entries(texts);
  const exact = new Map(entries.filter(([english]) => english.search(PLACEHOLDER) < 0));
  const terms = new Map(
    [...exact].flatMap(([english, own]) =>
      [english, lowerFirst(english)].map((term) => [term, own] as const),
    ),
  );
  const anyTerm = [...terms.keys()]
    .filter((term) => term.length < 30)
    .sort((a, b) => b.length - a.length)
    .map(literal)
    .join('|');
  const patterns = entries
    .filter(([english]) => !exact.has(english))
    .map(([english, own]) => patternOf(english, own, anyTerm || '(?!)'))
    .filter(({ weight }) => weight > 0)
    .sort((a, b) => b.weight - a.weight);

  /** A single word is somebody's name, and stays. */
  const filling = (part: string): string => {
    if (QUANTITY.test(part)) return part.replace('.', decimalMark);
    return part.includes(' ') ? say(part) : part;
  };
  const whole = (text: string): string | undefined => {
    if (exact.has(text) || text.length > LONGEST_MATCHED) return exact.get(text);
    for (const { matcher, translation } of patterns) {
      const parts = matcher.exec(text)?.groups;
      if (!parts) continue;
      return translation.replaceAll(PLACEHOLDER, (_, isTerm, number) => {
        const part = parts[`p${number}`] ?? '';
        return isTerm ? (terms.get(part) ?? part) : filling(part);
      });
    }
    return undefined;
  };
  const inPieces = (text: string): string => {
    const pieces = SEPARATORS.map((by) => text.split(by)).find(({ length }) => length > 1);
    return pieces?.map((piece, at) => (at % 2 ? piece : say(piece))).join('') ?? text;
  };

  const remembered = new Map<string, string>();
  const say: Say = (text) => {
    if (remembered.size > MOST_REMEMBERED) remembered.clear();
    const own = remembered.get(text) ?? whole(text) ?? inPieces(text);
    remembered.set(text, own);
    return own;
  };
  return entries.length === 0 ? (text) => text : say;
}
