import type { OutputOf } from '../../shared/contract/index.ts';
import type { Batch } from './records.ts';

const SHIFTS_LISTED = 21;

/** The shift that a time is in. Without shifts, a day is one. */
export function shiftAround(shifts: string[], time: number): { from: number; until: number } {
  const day = new Date(time);
  const starts = (shifts.length > 0 ? shifts : ['0:00']).flatMap((shift) => {
    const [hours, minutes] = shift.split(':').map(Number);
    return [-1, 0, 1].map((days) =>
      new Date(day.getFullYear(), day.getMonth(), day.getDate() + days, hours, minutes).getTime(),
    );
  });
  return {
    from: Math.max(...starts.filter((start) => start <= time)),
    until: Math.min(...starts.filter((start) => start > time)),
  };
}

type Periods = OutputOf<'results.periods'>;

function periodOf(batch: Omit<Batch, 'id'> & { id: number | null }): Periods[number] {
  const { id, name, since, until } = batch;
  return {
    from: new Date(since).toISOString(),
    to: until === null ? null : new Date(Math.max(since, until - 1)).toISOString(),
    batch: name,
    batchId: id,
  };
}

/** The batch that is being counted, and then the shifts and the named batches, the newest first. */
export function recentPeriods(
  current: Batch,
  named: Batch[],
  shifts: string[],
  now: number,
): Periods {
  const others = named.filter(({ id }) => id !== current.id).map(periodOf);
  let until: number | null = null;
  for (let count = 0; count < SHIFTS_LISTED; count++) {
    const since: number = shiftAround(shifts, until === null ? now : until - 1).from;
    const isCurrent = until === null && since === current.since;
    if (!isCurrent) others.push(periodOf({ id: null, name: null, since, until }));
    until = since;
  }
  return [periodOf(current), ...others.sort((a, b) => b.from.localeCompare(a.from))];
}
