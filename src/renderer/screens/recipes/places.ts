import { linkTo } from '../../frame/navigation.ts';

export function linkToRecipe(id: string): string {
  return `${linkTo('recipes')}/id:${encodeURIComponent(id)}`;
}

/** An id has no character that needs escaping but the space. */
export function recipeIdIn(item: string | undefined): string | undefined {
  return item?.startsWith('id:') ? item.slice(3).replaceAll('%20', ' ') : undefined;
}
