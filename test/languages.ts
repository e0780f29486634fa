import { readFileSync } from 'node:fs';
import { merged } from '../src/main/languages/merge.ts';

/** The station's texts and phrases in a built-in language, with no station. */
export function builtInLanguage(wanted) {
  const files = ['en', wanted].map((code) => {
    const { texts = {}, phrases } = JSON.parse(readFileSync(`resources/languages/${code}.json`));
    return {
      code,
      isBuiltIn: true,
      screens: [],
      texts: Object.entries(texts),
      phrases: Object.entries(phrases),
    };
  });
  return merged(files);
}
