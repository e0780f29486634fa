import type { Resolved } from '../../sdk.ts';
import {
  type CallName,
  type ContentFile,
  callerWithRole,
  Dispatcher,
  INSTRUCTIONS,
  type InnerClient,
  type InputOf,
  innerClient,
  type OutputOf,
  Recipes,
  RootContainer,
  type Say,
} from '../../unstable.ts';

export const viewNeeds = { services: RootContainer, recipes: Recipes };

/** What pages see of the station. */
export class StationView {
  readonly #parts: Resolved<typeof viewNeeds>;

  constructor(parts: Resolved<typeof viewNeeds>) {
    this.#parts = parts;
  }

  async client(): Promise<InnerClient> {
    const dispatcher = await this.#parts.services.get(Dispatcher);
    return innerClient(dispatcher, callerWithRole('station', 'engineer'));
  }

  async call<Name extends CallName>(name: Name, input: InputOf<Name>): Promise<OutputOf<Name>> {
    return (await this.client()).call(name, input);
  }

  async activeRecipe(): Promise<OutputOf<'recipes.get'> | null> {
    const { activeRecipe } = await this.call('station.status', {});
    return activeRecipe && this.call('recipes.get', { id: activeRecipe.id });
  }

  /** The pages, templates and pictures that the active recipe brings. An editor asks for the draft's. */
  async recipeFiles(state: 'running' | 'draft' = 'running'): Promise<ContentFile[]> {
    const { recipes } = this.#parts;
    const recipeId = recipes.activeId();
    const uses = recipeId === undefined ? [] : recipes.devices(recipeId, state);
    const device = uses.find((use) => use.device.type === INSTRUCTIONS)?.device;
    if (!device) return [];
    return recipes.files(device.id, state).map(({ path, sha256, read }) => ({
      path,
      shownAs: `recipe/${path}`,
      stamp: sha256,
      read,
    }));
  }

  /** A copy, under the name `station` in every template. */
  async snapshot(say: Say): Promise<object> {
    const [{ name, version, state }, recipe, alarms, period] = await Promise.all([
      this.call('station.status', {}),
      this.activeRecipe(),
      this.call('alarms.list', {}),
      // A station may have been put together without results.
      this.call('results.period', {}).catch(() => undefined),
    ]);
    const counts = period?.parts.find(({ recipeId }) => recipeId === recipe?.id);
    const { total = 0, passed = 0, failed = 0 } = counts ?? {};
    return {
      name,
      version,
      state,
      now: new Date().toISOString(),
      recipe: recipe && {
        id: recipe.id,
        title: recipe.title,
        number: recipe.number,
        revision: recipe.revision,
        tags: recipe.tags,
        has_draft: recipe.hasDraft && !recipe.heldBack,
      },
      counters: {
        total,
        passed,
        failed,
        yield: total > 0 ? (100 * passed) / total : null,
        since: period?.since ?? null,
        batch: period?.batch ?? null,
      },
      alarms: alarms.map(
        ({
          kind,
          priority,
          source,
          message,
          messagePhrase,
          advice,
          advicePhrase,
          raised,
          state,
          active,
        }) => ({
          kind,
          priority,
          source,
          raised,
          state,
          active,
          message: say(messagePhrase ?? message),
          advice: say(advicePhrase ?? advice),
        }),
      ),
    };
  }
}
