import type { Language } from './contract/languages.ts';
import { fillIn, type Phrase, PLAIN } from './phrase.ts';
import { TextPatterns } from './text-patterns.ts';

/** Puts a phrase, or an English text, into the reader's language. What is not known stays English. */
export type Say = (words: string | Phrase) => string;

type Keyed = Partial<Pick<Language, 'phrases' | 'ranks'>>;

const MOST_REMEMBERED = 2000;
const QUANTITY = /^-?\d+\.\d+(\s\S+)?$/;
/** From the coarsest to the finest. Each keeps what it splits at, in the odd places. */
const SEPARATORS = [/(\n)/, /(?<=[.?!])( )/, /( › |: |; )/];

const separatorIn = (text: string): RegExp | undefined => SEPARATORS.find((by) => by.test(text));
const mapOf = <Value>(record: Record<string, Value> = {}): Map<string, Value> =>
  new Map(Object.entries(record));

class Translator {
  readonly #texts: TextPatterns;
  readonly #phrases: Map<string, string>;
  readonly #textRanks: Map<string, number>;
  readonly #phraseRanks: Map<string, number>;
  readonly #decimalMark: string;
  readonly #remembered = new Map<string, string>();

  constructor(texts: Record<string, string>, decimalMark: string, { phrases, ranks }: Keyed) {
    this.#texts = new TextPatterns(texts);
    this.#phrases = mapOf(phrases);
    this.#textRanks = mapOf(ranks?.texts);
    this.#phraseRanks = mapOf(ranks?.phrases);
    this.#decimalMark = decimalMark;
  }

  text(text: string): string {
    if (this.#remembered.size > MOST_REMEMBERED) this.#remembered.clear();
    const own =
      this.#remembered.get(text) ??
      this.#texts.translate(text, (part) => this.#unknownPart(part)) ??
      this.#inPieces(text);
    this.#remembered.set(text, own);
    return own;
  }

  phrase(phrase: Phrase): string {
    if (phrase.key === PLAIN) return this.#texts.term(phrase.text) ?? this.text(phrase.text);
    const byKey = this.#byKey(phrase);
    if (byKey === undefined) return this.#byWording(phrase);
    return this.#textRanks.size > 0 ? this.#overridden(phrase, phrase.text, byKey) : byKey;
  }

  /** Nothing where the translation asks for a value that the phrase lacks. */
  #byKey({ key, values }: Phrase): string | undefined {
    const wording = this.#phrases.get(key);
    if (wording === undefined) return undefined;
    const names = [...wording.matchAll(/\{(\w+)\}/g)].map(([, name = '']) => name);
    if (!names.every((name) => Object.hasOwn(values, name))) return undefined;
    return fillIn(wording, values, (inner) => this.phrase(inner), this.#decimalMark);
  }

  /** For a key that no language file has. */
  #byWording(phrase: Phrase): string {
    const whole = this.#texts.translate(phrase.text, (part) => this.#partOf(phrase, part));
    if (whole !== undefined) return whole;
    const inner = Object.values(phrase.values).find(
      (value): value is Phrase =>
        typeof value === 'object' && value.text !== '' && phrase.text.endsWith(` ${value.text}`),
    );
    if (!inner) return this.text(phrase.text);
    const beginning = phrase.text.slice(0, -inner.text.length - 1);
    return `${this.text(beginning)} ${this.phrase(inner)}`;
  }

  /**
   * Lets the `texts` of a higher-ranking file replace the translation of a phrase: the whole of it,
   * or single sentences where it has as many as the English.
   */
  #overridden(phrase: Phrase, english: string, translation: string): string {
    if (english !== phrase.text && Object.values(phrase.values).includes(english))
      return translation;
    const rank = this.#phraseRanks.get(phrase.key) ?? 0;
    const whole = this.#texts.translate(
      english,
      (part) => this.#partOf(phrase, part),
      (entry) => (this.#textRanks.get(entry) ?? 0) > rank,
    );
    const separator = separatorIn(english);
    if (whole !== undefined || !separator) return whole ?? translation;
    const [sources, pieces] = [english.split(separator), translation.split(separator)];
    if (sources.length !== pieces.length) return translation;
    return pieces
      .map((piece, at) => (at % 2 ? piece : this.#overridden(phrase, sources[at] ?? '', piece)))
      .join('');
  }

  #partOf({ values }: Phrase, part: string): string {
    for (const value of Object.values(values)) {
      if (value === part) return part;
      if (typeof value === 'object' && value.text === part) return this.phrase(value);
    }
    return this.#unknownPart(part);
  }

  /** A single word is somebody's name, and stays. */
  #unknownPart(part: string): string {
    if (QUANTITY.test(part)) return part.replace('.', this.#decimalMark);
    return part.includes(' ') ? this.text(part) : part;
  }

  #inPieces(text: string): string {
    const separator = separatorIn(text);
    if (!separator) return text;
    const pieces = text.split(separator);
    return pieces.map((piece, at) => (at % 2 ? piece : this.text(piece))).join('');
  }
}

/** `texts` has translations by English wording. Give the whole language as `keyed`, for its phrases. */
export function translator(
  texts: Record<string, string>,
  decimalMark: string,
  keyed: Keyed = {},
): Say {
  const own = new Translator(texts, decimalMark, keyed);
  return (words) => (typeof words === 'string' ? own.text(words) : own.phrase(words));
}
