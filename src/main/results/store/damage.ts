import { reasonOf, StationError } from '../../../shared/errors.ts';
import { phrase } from '../../../shared/phrase.ts';
import { isDamage } from '../../core/store/faults.ts';

const damageFound = (cause: string): StationError =>
  new StationError(
    'unavailable',
    phrase('results.damage-found', 'The stored results are damaged: {cause}', { cause }),
  );

const DAMAGE_KEY = damageFound('').phrase.key;

/** SQLite's code does not leave a thread, so a job's damage is told by the key of its error. */
export function reportingDamage<Jobs extends Record<string, (input: never) => unknown>>(
  jobs: Jobs,
): Jobs {
  const entries = Object.entries(jobs).map(([name, job]) => [
    name,
    (input: never): unknown => {
      try {
        return job(input);
      } catch (error) {
        throw isDamage(error) ? damageFound(reasonOf(error)) : error;
      }
    },
  ]);
  return Object.fromEntries(entries);
}

export const reportsDamage = (error: unknown): boolean =>
  error instanceof StationError && error.phrase.key === DAMAGE_KEY;
