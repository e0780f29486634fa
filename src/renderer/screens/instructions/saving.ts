import { t } from 'i18next';
import { INSTRUCTIONS } from '../../../shared/contract/pages.ts';
import type { RecipeDetail } from '../../../shared/contract/recipes.ts';
import { callStation } from '../../connection/calls.ts';
import { upload } from '../../connection/transfers.ts';
import { freeName } from '../tune/free-name.ts';

/** The device that holds the recipe's pages. It is added to the draft if there is none. */
export async function holderIn({ id }: RecipeDetail): Promise<string> {
  const { devices } = await callStation('recipes.get', { id });
  const holder = devices.find(({ type }) => type === INSTRUCTIONS);
  if (holder) return holder.id;
  const name = freeName(t('screens.instructions'), devices);
  return (await callStation('draft.addDevice', { id, type: INSTRUCTIONS, name })).deviceId;
}

export async function putFile(recipe: RecipeDetail, file: File): Promise<void> {
  const progress = { signal: new AbortController().signal, onProgress: () => undefined };
  await callStation('draft.putFile', {
    deviceId: await holderIn(recipe),
    upload: await upload(file, progress),
  });
}

export function starterText(title: string): string {
  const quoted = (text: string): string => JSON.stringify(text);
  return [
    'template_name = "page"',
    '',
    '[values]',
    `title = ${quoted(t('instructions.starter.title', { title }))}`,
    `checklist = [\n  ${quoted(t('instructions.starter.item'))},\n]`,
    `body = '''\n${t('instructions.starter.body')}\n'''`,
    '',
  ].join('\n');
}
