import { z } from 'zod';

/**
 * A reason, alarm or error as data. `key` says what happened and never changes, `values` are the
 * particulars, and `text` is the English sentence. A screen words it anew in its own language.
 */
export interface Phrase {
  key: string;
  values: PhraseValues;
  text: string;
}

/** A text among the values is a name, and is never translated. A phrase among them is. */
export type PhraseValues = Record<string, string | number | Phrase>;

export const Phrase: z.ZodType<Phrase, Phrase> = z.object({
  key: z.string(),
  get values() {
    return z.record(z.string(), z.union([z.string(), z.number(), Phrase]));
  },
  text: z.string(),
});

/** The key of words that have none of their own: a library's error, or the title of a measurement. */
export const PLAIN = 'text';

/**
 * Makes a phrase. `english` has the names of the values in braces, and a value named `decimals`
 * says to how many places the other numbers are shown. Begin `key` with the name of your extension.
 */
export function phrase(key: string, english: string, values: PhraseValues = {}): Phrase {
  return { key, values, text: fillIn(english, values, (inner) => inner.text, '.') };
}

/** Puts the values into a wording of any language. */
export function fillIn(
  wording: string,
  values: PhraseValues,
  say: (inner: Phrase) => string,
  decimalMark: string,
): string {
  const { decimals } = values;
  return wording.replaceAll(/\{(\w+)\}/g, (placeholder, name: string) => {
    const value = Object.hasOwn(values, name) ? values[name] : undefined;
    if (typeof value === 'object') return say(value);
    if (typeof value !== 'number') return value ?? placeholder;
    const digits = typeof decimals === 'number' ? value.toFixed(decimals) : String(value);
    return digits.replace('.', decimalMark);
  });
}

/** For wherever an extension may give a sentence in place of a phrase. */
export function phraseOf(words: string | Phrase): Phrase {
  return typeof words === 'string' ? { key: PLAIN, values: { text: words }, text: words } : words;
}

/** For a field beside an English one, which is left out where it would add nothing. */
export function ifKeyed(words: string | Phrase): Phrase | undefined {
  return typeof words === 'string' || words.key === PLAIN ? undefined : words;
}

const JOINTS = {
  lines: (values: PhraseValues) => phrase('list.lines', '{first}\n{rest}', values),
  sentences: (values: PhraseValues) => phrase('list.sentences', '{first} {rest}', values),
  items: (values: PhraseValues) => phrase('list.items', '{first}; {rest}', values),
};

/** Several phrases as one. A list is halved, so that a long one does not nest deeply. */
export function joined(parts: (string | Phrase)[], as: keyof typeof JOINTS): Phrase {
  if (parts.length < 2) return phraseOf(parts[0] ?? '');
  const half = Math.floor(parts.length / 2);
  return JOINTS[as]({
    first: joined(parts.slice(0, half), as),
    rest: joined(parts.slice(half), as),
  });
}

/** Hides secrets in the sentence and in every value. A secret that spans values costs the key. */
export function masked(original: Phrase, mask: (text: string) => string): Phrase {
  const text = mask(original.text);
  const values: PhraseValues = { ...original.values };
  let textByValues = original.text;
  for (const [name, value] of Object.entries(values)) {
    const hidden = typeof value === 'object' ? masked(value, mask) : mask(String(value));
    const before = typeof value === 'object' ? value.text : String(value);
    const after = phraseOf(hidden).text;
    if (typeof value === 'object' || after !== before) values[name] = hidden;
    if (after !== before) textByValues = textByValues.replaceAll(before, () => after);
  }
  return textByValues === text ? { key: original.key, values, text } : phraseOf(text);
}
