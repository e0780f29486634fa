import type { Period } from '../../unstable.ts';
import type { NumberedResult } from './rows.ts';

/** When the shift of `now` began, or 0 without shifts. */
export function shiftStart(shifts: string[], now: Date): number {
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
