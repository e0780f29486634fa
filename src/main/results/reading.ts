import type { ResultFilter } from '../../shared/contract/results.ts';
import { StationError } from '../../shared/errors.ts';
import type { QueryInput } from './database-threads.ts';
import type { ResultJournal } from './journal.ts';
import type { Query } from './records.ts';
import { shiftAround } from './shifts.ts';
import { reportsDamage } from './store/damage.ts';
import type { Queries } from './store/queries.ts';

export function queryOf(
  { names, options }: ResultJournal,
  { recipeId, shift, ...filter }: ResultFilter,
): Query {
  return {
    filter: {
      ...filter,
      recipeKey: recipeId === undefined ? undefined : names.keyOf(recipeId),
      began: shift === undefined ? undefined : shiftAround(options.shifts, Date.parse(shift)),
    },
    recipeIds: names.ids,
  };
}

/**
 * Answers from all results, so it waits while some are being salvaged or upgraded. `input` is a
 * function since those bring their recipes. An answer that `suffices` does not wait for them.
 */
export async function read<Name extends keyof Queries>(
  { database, queue, backlog }: ResultJournal,
  name: Name,
  input: () => QueryInput<Name>,
  suffices?: (answer: ReturnType<Queries[Name]>) => boolean,
): Promise<ReturnType<Queries[Name]>> {
  await queue.settled();
  try {
    if (backlog.isPending && suffices) {
      const early = await database.read(name, input());
      if (suffices(early)) return early;
    }
    await backlog.done();
    return await database.read(name, input());
  } catch (error) {
    if (!database.isOpen && queue.failure) throw new StationError('unavailable', queue.failure);
    if (!reportsDamage(error)) throw error;
    await backlog.done();
    return database.read(name, input());
  }
}
