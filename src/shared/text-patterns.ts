/** `{0}` stands for any text, and `{+0}` for one that has a translation of its own. */
const PLACEHOLDER = /\{(\+?)(\d)\}/g;
const NAMED = /\{(\w+)\}/g;

const LONGEST_MATCHED = 600;
const LONGEST_TERM = 30;
/** With fewer, as in `{0} has {1}`, a pattern would match sentences that are not its own. */
const FEWEST_WORDS = 3;
/** A name does not run on into a sentence that begins with another. */
const QUOTED = '(?:(?!\\. ").)*?';

const literal = (text: string): string => text.replaceAll(/[$()*+.?[\\\]^{|}]/g, '\\$&');
const lowerFirst = (text: string): string => text.charAt(0).toLowerCase() + text.slice(1);
const isExact = (english: string): boolean => english.search(PLACEHOLDER) < 0;

interface Pattern {
  english: string;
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
    english,
    matcher: new RegExp(`^${source}${literal(english.slice(from))}$`),
    translation,
    weight: english.replaceAll(PLACEHOLDER, '').length,
  };
}

/** The `texts` of a language: translations that are found by their English wording. */
export class TextPatterns {
  readonly #exact: Map<string, string>;
  readonly #terms: Map<string, string>;
  readonly #patterns: Pattern[];

  constructor(texts: Record<string, string>) {
    const entries = Object.entries(texts);
    this.#exact = new Map(entries.filter(([english]) => isExact(english)));
    this.#terms = new Map(
      [...this.#exact].flatMap(([english, own]) =>
        [english, lowerFirst(english)].map((term) => [term, own] as const),
      ),
    );
    const anyTerm = [...this.#terms.keys()]
      .filter((term) => term.length < LONGEST_TERM)
      .sort((a, b) => b.length - a.length)
      .map(literal)
      .join('|');
    this.#patterns = entries
      .filter(([english]) => !isExact(english))
      .map(([english, own]) => patternOf(english, own, anyTerm || '(?!)'))
      .filter(({ weight }) => weight > 0)
      .sort((a, b) => b.weight - a.weight);
  }

  /** Also finds a title that begins in lower case, as it does within a sentence. */
  term(text: string): string | undefined {
    return this.#terms.get(text);
  }

  /** Translates the whole of `text` by one entry. `fill` words what stands for a `{0}`. */
  translate(
    text: string,
    fill: (part: string) => string,
    mayUse: (english: string) => boolean = () => true,
  ): string | undefined {
    if (this.#exact.has(text) && mayUse(text)) return this.#exact.get(text);
    if (text.length > LONGEST_MATCHED) return undefined;
    for (const { english, matcher, translation } of this.#patterns) {
      const parts = mayUse(english) && matcher.exec(text)?.groups;
      if (!parts) continue;
      return translation.replaceAll(PLACEHOLDER, (_, isTerm, number) => {
        const part = parts[`p${number}`] ?? '';
        return isTerm ? (this.term(part) ?? part) : fill(part);
      });
    }
    return undefined;
  }
}

/**
 * A phrase's translation as an entry of `texts`, for where only its English sentence is left, as
 * in what an earlier release has stored. There is none where a sentence would not show which
 * phrase it is, or where one value ends and the next begins.
 */
export function asTextEntry(english: string, translation: string): [string, string] | undefined {
  const names = [...new Set(english.match(NAMED))];
  const words = english.replaceAll(NAMED, '').match(/[a-z]+/gi) ?? [];
  if (names.length > 0 && words.length < FEWEST_WORDS) return undefined;
  if (/\w\} ?\{/.test(english) || names.length > 10) return undefined;
  if (translation.match(NAMED)?.some((name) => !names.includes(name))) return undefined;
  const numbered = (text: string): string =>
    text.replaceAll(NAMED, (name) => `{${names.indexOf(name)}}`);
  return [numbered(english), numbered(translation)];
}
