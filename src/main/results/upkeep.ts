import { statfs } from 'node:fs/promises';
import { dirname } from 'node:path';
import { setTimeout as delay } from 'node:timers/promises';
import { type Phrase, phrase } from '../../shared/phrase.ts';
import type { Log } from '../core/log.ts';
import type { ClockStep } from './clock.ts';
import type { ResultJournal } from './journal.ts';
import { reportsDamage } from './store/damage.ts';
import type { ScanPlace } from './store/scan.ts';

const TIDY_EVERY_MS = 10_000;
/** An idle station stores the time this often, so that its next start can judge the clock. */
const NOTE_TIME_EVERY_MS = 300_000;
const SCAN_EVERY_MS = 86_400_000;
const SCAN_PAUSE_MS = 10;
const HOUR_MS = 3_600_000;
const DAY_MS = 24 * HOUR_MS;

/** A rest that is short beside the quota is not counted as age either, but is worth no alarm. */
export function isHoliday({ by, wasOff, correction }: ClockStep, keepDays: number): boolean {
  return wasOff && !correction && by > 0 && by < (keepDays * DAY_MS) / 4;
}

export function describeStep({ by, wasOff, correction }: ClockStep): Phrase {
  const hours = Math.round((10 * Math.abs(by)) / HOUR_MS) / 10;
  const days = Math.round(Math.abs(by) / DAY_MS);
  const span =
    days >= 2
      ? phrase('results.days', '{days} days', { days })
      : phrase('results.hours', '{hours} h', { hours });
  if (correction)
    return phrase(
      'results.clock-returned',
      'The clock was wrong by {span} for a while. The times of the results from then have been corrected.',
      { span },
    );
  if (by < 0) return phrase('results.clock-back', 'The clock has jumped back by {span}.', { span });
  return wasOff
    ? phrase(
        'results.clock-ahead-or-off',
        'The clock has jumped ahead by {span}, or the station was off for that long.',
        { span },
      )
    : phrase('results.clock-ahead', 'The clock has jumped ahead by {span}.', { span });
}

async function checkRoom({ folder, images, options, trouble }: ResultJournal): Promise<void> {
  const megabytes = options.min_free_mb;
  const { bavail, bsize } = await statfs(dirname(folder));
  images.hasRoom = bavail * bsize >= megabytes * 1e6;
  const message = phrase(
    'results.low-disk',
    "The station's disk has less than {megabytes} MB free.",
    {
      megabytes,
    },
  );
  trouble('low-disk', images.hasRoom ? null : message);
}

/** Looks at the disk and the clock, ends the alarms that have passed, and applies the quotas. */
export async function tidy(journal: ResultJournal, signal: AbortSignal): Promise<void> {
  const { database, images, ledger, backlog, trouble } = journal;
  await checkRoom(journal);
  if (images.waiting === 0) trouble('images-skipped', null);
  const damage = journal.alarms.list().find(({ kind }) => kind === 'results-damaged');
  if (!backlog.isPending && damage?.state === 'acknowledged') trouble('results-damaged', null);
  if (performance.now() - journal.jumpedAt > HOUR_MS) trouble('clock-jumped', null);
  if (performance.now() - journal.flawedAt > HOUR_MS) trouble('result-incomplete', null);
  journal.counted.emit();

  while (database.isOpen && !backlog.isPending && !signal.aborted) {
    ledger.current();
    // Times that wait for their correction must not be judged.
    if (ledger.hasCorrections) return;
    const { keep_days, max_gb } = journal.options;
    const ages = ledger.clock.ageLimits(keep_days * DAY_MS, journal.ids.last + 1);
    const surplus = await database.read('findSurplus', { ages, mostBytes: max_gb * 1e9 });
    if (surplus.parts.length + surplus.images.length === 0) return;
    await images.remove(await database.write('delete', surplus));
    journal.saved.emit();
  }
}

/** Reads all that is stored, a piece at a time, so that damage is found before it is in the way. */
export async function scan({ database }: ResultJournal, signal: AbortSignal): Promise<void> {
  let place: ScanPlace | null = { tree: 0, afterId: -1 };
  while (place && database.isOpen && !signal.aborted) {
    place = await database.read('scanSome', place);
    if (place && place.afterId >= 0) await delay(SCAN_PAUSE_MS);
  }
}

/** Runs until the signal. */
export async function keepUp(journal: ResultJournal, log: Log, signal: AbortSignal): Promise<void> {
  const every = async (ms: number, failure: string, work: () => Promise<void>): Promise<void> => {
    while (!signal.aborted) {
      await work().catch((err) => {
        // Damage has its alarm.
        if (!reportsDamage(err)) log.error({ err }, failure);
      });
      await delay(ms, null, { signal }).catch(() => undefined);
    }
  };
  await Promise.all([
    every(TIDY_EVERY_MS, 'Old results could not be deleted', () => tidy(journal, signal)),
    every(SCAN_EVERY_MS, 'The results could not be checked', () => scan(journal, signal)),
    every(NOTE_TIME_EVERY_MS, 'The time could not be stored', () => journal.queue.save()),
  ]);
}
