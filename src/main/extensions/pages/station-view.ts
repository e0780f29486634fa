import { DeviceFiles, type Resolved } from '../../sdk.ts';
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
  RootContainer,
  type Say,
} from '../../unstable.ts';

export const viewNeeds = { services: RootContainer, deviceFiles: DeviceFiles };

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

  /** The pages, templates and pictures that the active recipe brings, draft included. */
  async recipeFiles(): Promise<ContentFile[]> {
    const device = (await this.activeRecipe())?.devices.find(({ type }) => type === INSTRUCTIONS);
    if (!device) return [];
    const files = await this.call('files.list', { deviceId: device.id });
    return files.map(({ path, sha256 }) => ({
      path,
      shownAs: `recipe/${path}`,
      stamp: sha256,
      read: () => this.#parts.deviceFiles.read(device.id, path),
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
        has_draft: recipe.hasDraft,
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
