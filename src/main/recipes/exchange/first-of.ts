import { type Phrase, phrase } from '../../../shared/phrase.ts';

/** Lists the first few names, and counts the others. */
export function firstOf(all: string[], most: number): string | Phrase {
  const names = all.slice(0, most).join(', ');
  const count = all.length - most;
  return count > 0 ? phrase('list.and-more', '{names} and {count} more', { names, count }) : names;
}
