import { type CallClient, phrase, StationError } from '../../../sdk.ts';
import type { Fields } from './bridge.ts';
import { fitsFilter, pageOf, resultOf } from './results.ts';

const RESULTS_KEPT = 1000;

/** Answers the methods of `ResultManagement`. Only the results kept here have their job's ids. */
export class RecentResults {
  readonly #kept: Fields[] = [];

  add(result: Fields): void {
    this.#kept.push(result);
    if (this.#kept.length > RESULTS_KEPT) this.#kept.shift();
  }

  /** An older one is read from the store. */
  async find({ ResultId: id }: Fields, client: CallClient): Promise<Fields> {
    const kept = this.#kept.findLast(({ resultId }) => (resultId as { id: string }).id === id);
    if (kept) return kept;
    if (/^\d{1,15}$/.test(String(id)))
      return resultOf(await client.call('results.get', { id: Number(id) }));
    throw new StationError(
      'not_found',
      phrase('opcua.unknown-result', 'There is no result "{id}".', { id: String(id) }),
    );
  }

  /** Each field of the result as an argument of its own. */
  async componentsOf(input: Fields, client: CallClient): Promise<Fields> {
    const fields = Object.entries(await this.find(input, client));
    return Object.fromEntries(
      fields.map(([key, value]) => [key.charAt(0).toUpperCase() + key.slice(1), value]),
    );
  }

  list(input: Fields): Fields {
    const fitting = this.#kept.filter((result) => fitsFilter(result, input));
    const { list, ...page } = pageOf(fitting, input);
    return { ...page, ResultList: list };
  }
}
