import { goTo, linkTo } from '../../frame/navigation.ts';

/** Without a recipe, Tune shows whichever is active. */
export interface TunePlace {
  recipeId?: string | undefined;
  deviceId?: string | undefined;
}

/** The item is `DEVICE`, `id:RECIPE` or `id:RECIPE:DEVICE`. No id has a colon. */
export function placeIn(item: string | undefined): TunePlace {
  if (!item?.startsWith('id:')) return { deviceId: item };
  const [, recipeId = '', deviceId] = item.split(':');
  return { recipeId: recipeId.replaceAll('%20', ' '), deviceId };
}

function itemOf({ recipeId, deviceId }: TunePlace): string | undefined {
  if (recipeId === undefined) return deviceId;
  return ['id', encodeURIComponent(recipeId), deviceId].filter(Boolean).join(':');
}

export function goToTune(place: TunePlace): void {
  goTo('tune', itemOf(place));
}

/** Names the recipe that is on show, so that a switch does not replace it. Back skips this step. */
export function stayWith(recipeId: string, deviceId: string | undefined): void {
  location.replace(`${linkTo('tune')}/${itemOf({ recipeId, deviceId })}`);
}
