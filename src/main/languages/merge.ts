import type { Language } from '../../shared/contract/languages.ts';
import { asTextEntry } from '../../shared/text-patterns.ts';

type Entries = [key: string, text: string][];

export interface LanguageFile {
  code: string;
  isBuiltIn: boolean;
  screens: Entries;
  texts: Entries;
  phrases: Entries;
}

/** One language from its files, which come with the lowest in rank first. */
export function merged(files: LanguageFile[]): Language {
  // Reversed, so that a key has the wording that the station says, and not a plant's own English.
  const english = new Map(
    files
      .filter(({ code }) => code === 'en')
      .flatMap(({ phrases }) => phrases)
      .reverse(),
  );
  const textsOf = ({ phrases, texts }: LanguageFile): Entries => {
    const derived = phrases.flatMap(([key, translation]) => {
      const source = english.get(key) ?? translation;
      const entry = source !== translation && asTextEntry(source, translation);
      return entry ? [entry] : [];
    });
    return [...derived, ...texts];
  };
  const aboveBuiltIn = files.slice(files.findLastIndex(({ isBuiltIn }) => isBuiltIn) + 1);
  const ranksOf = (section: 'texts' | 'phrases'): Record<string, number> =>
    Object.fromEntries(
      aboveBuiltIn.flatMap((file, at) => file[section].map(([key]) => [key, at + 1])),
    );
  return {
    screens: Object.fromEntries(files.flatMap(({ screens }) => screens)),
    texts: Object.fromEntries(files.flatMap(textsOf)),
    phrases: Object.fromEntries(files.flatMap(({ phrases }) => phrases)),
    ranks: { texts: ranksOf('texts'), phrases: ranksOf('phrases') },
  };
}
