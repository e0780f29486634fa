import type { RecipeSummary } from '../../shared/contract/recipes.ts';

type Searchable = Pick<RecipeSummary, 'title' | 'id' | 'number' | 'tags'>;

/** Letters that Unicode does not take apart into a base and a mark. */
const plainLetters: Record<string, string> = { Ø: 'O', Ł: 'L', Đ: 'D', Æ: 'AE', Œ: 'OE', ẞ: 'SS' };

/** Upper case, because it makes ß equal to ss and both Greek sigmas one. */
function fold(text: string): string {
  return text
    .normalize('NFKD')
    .replace(/\p{M}/gu, '')
    .toUpperCase()
    .replace(/[ØŁĐÆŒẞ]/g, (letter) => plainLetters[letter] ?? letter);
}

/** Those that have every word of the query. A recipe with exactly that number comes first. */
export function searchRecipes<Recipe extends Searchable>(
  recipes: Recipe[],
  query: string,
): Recipe[] {
  const words = fold(query).split(/\s+/);
  const rank = ({ number }: Recipe): number => (String(number) === query.trim() ? 0 : 1);
  return recipes
    .filter(({ title, id, number, tags }) => {
      const text = fold([title, id, number ?? '', ...tags].join(' '));
      return words.every((word) => text.includes(word));
    })
    .sort((a, b) => rank(a) - rank(b));
}
