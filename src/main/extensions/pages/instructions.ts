import { phrase, type StationBuilder, StationError, z } from '../../sdk.ts';
import { decodeText, INSTRUCTIONS, StoreSchema, sameJson } from '../../unstable.ts';
import { ChangeoverLog, Changeovers, changeoverSchema, logNeeds } from './changeover.ts';
import { Library, type PageLibrary } from './library.ts';
import { pathOf } from './page-files.ts';

const Params = z.strictObject({
  confirm_changeover: z.boolean().default(false).meta({
    title: 'Confirm the changeover',
    description: 'After a switch to this recipe, an operator ticks off its checklist.',
  }),
});

async function checklistOf(library: PageLibrary, lang: string | undefined): Promise<string[]> {
  const pages = await library.list(lang);
  if (!pages.some(({ name }) => name === INSTRUCTIONS)) return [];
  const { checklist } = (await library.config({ name: INSTRUCTIONS, lang })).values;
  return Array.isArray(checklist) ? checklist.map(String) : [];
}

/** A recipe's pages are the files of a device, and so have its drafts, history and exports. */
export function addInstructions(station: StationBuilder): void {
  station.device({
    type: INSTRUCTIONS,
    title: 'Work instructions',
    description: "Holds the recipe's pages and pictures, which the Instructions screen shows.",
    params: Params,
    start({ onParams }) {
      onParams(() => undefined);
      return [];
    },
  });
  station.implement('instructions.source', {
    needs: { library: Library },
    async handle({ library, input: { name, lang } }) {
      const path = pathOf(name, lang);
      const file = (await library.station.recipeFiles('draft')).find(
        (other) => other.path === path,
      );
      return { path, text: file ? decodeText(await file.read(), file.shownAs) : null };
    },
  });
  station.implement('instructions.preview', {
    needs: { library: Library },
    handle: ({ library, input: { text, ...request } }) => library.preview(request, text),
  });

  const needs = { changeovers: Changeovers };
  station.contribute(StoreSchema, { create: () => changeoverSchema });
  station.service(Changeovers, { needs: logNeeds, create: (parts) => new ChangeoverLog(parts) });
  // Built at the start, so that it sees every switch.
  station.hosted({ name: 'The changeovers', needs, start: () => undefined });
  station.implement('changeover.get', {
    needs,
    handle: ({ changeovers }) => changeovers.current,
    watch: ({ changeovers }, changed) => changeovers.changed.on(changed),
  });
  station.implement('changeover.confirm', {
    needs: { ...needs, library: Library },
    async handle({ changeovers, library, input, caller, audit }) {
      const checklist = await checklistOf(library, input.lang);
      const recipe = await library.station.activeRecipe();
      audit({ target: recipe?.title ?? '' });
      const { current } = changeovers;
      if (current?.since !== input.since || current.confirmed)
        throw new StationError(
          'conflict',
          phrase('pages.changeover-gone', 'This changeover no longer waits to be confirmed.'),
        );
      if (!sameJson(checklist, input.items))
        throw new StationError(
          'conflict',
          phrase('pages.checklist-incomplete', 'Tick every item of the checklist as it is now.'),
        );
      changeovers.confirm(caller.user);
      audit({ changes: checklist.map((item) => ({ field: item, new: true })) });
    },
  });
}
