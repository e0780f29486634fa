import type { OutputOf } from '../../shared/contract/index.ts';
import type { Period } from '../../shared/contract/results.ts';
import type { NumberedResult } from './rows.ts';

/** When the shift of `now` began, or 0 without shifts. */
function shiftStart(shifts: string[], now: Date): number {
  const starts = shifts.flatMap((shift) => {
    const [hours, minutes] = shift.split(':').map(Number);
    return [0, 1].map((back) =>
      new Date(now.getFullYear(), now.getMonth(), now.getDate() - back, hours, minutes).getTime(),
    );
  });
  return Math.max(0, ...starts.filter((start) => start <= now.getTime()));
}

export function periodFrom(since: number, batch: string | null = null): Period {
  return { since: new Date(since).toISOString(), batch, counts: [] };
}

/** A batch that has a name goes on through a change of shift. */
export function current(period: Period, shifts: string[], now: Date): Period {
  const start = shiftStart(shifts, now);
  return period.batch === null && Date.parse(period.since) < start ? periodFrom(start) : period;
}

const SHIFTS_LISTED = 21;

/** `resets` are the times at which the counts were begun anew, the newest first. Without shifts, a day is one. */
export function recentPeriods(
  { since, batch }: Period,
  resets: { time: string; target: string }[],
  shifts: string[],
  now: Date,
): OutputOf<'results.periods'> {
  const iso = (time: number): string => new Date(time).toISOString();
  const periods: OutputOf<'results.periods'> = [];
  for (let end: number | undefined; periods.length < SHIFTS_LISTED; ) {
    const last = end === undefined ? now : new Date(end - 1);
    const start = shiftStart(shifts.length > 0 ? shifts : ['0:00'], last);
    periods.push({
      from: iso(start),
      to: end === undefined ? null : last.toISOString(),
      batch: null,
    });
    end = start;
  }
  for (const [at, { time, target }] of resets.entries()) {
    const next = resets[at - 1];
    if (next && target)
      periods.push({ from: time, to: iso(Date.parse(next.time) - 1), batch: target });
  }
  const others = periods.filter(({ from, to }) => to !== null || from !== since);
  return [{ from: since, to: null, batch }, ...others.sort((a, b) => b.from.localeCompare(a.from))];
}

export function counted(
  period: Period,
  { id, time, pass, reason, code, cycleMs, recipeId, deviceId }: NumberedResult,
): Period {
  const before = period.counts.find((counts) => counts.deviceId === deviceId);
  const { total = 0, passed = 0, failed = 0, meanCycleMs = 0 } = before ?? {};
  const after = {
    ...{
      recipeId,
      deviceId,
      total: total + 1,
      passed: passed + Number(pass),
      failed: failed + Number(!pass),
    },
    meanCycleMs: (meanCycleMs * total + cycleMs) / (total + 1),
    last: { id, time, pass, reason, code, cycleMs },
  };
  return { ...period, counts: [...period.counts.filter((counts) => counts !== before), after] };
}
