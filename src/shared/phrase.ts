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
