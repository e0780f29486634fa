import { phrase, StationError } from '../../sdk.ts';
import type { InputOf, OutputOf, Say } from '../../unstable.ts';
import { reportedChange } from './report-changes.ts';
import type { StationView } from './station-view.ts';

type Input = InputOf<'reports.period'>;
type Filter = InputOf<'results.faults'>;
type Periods = OutputOf<'results.periods'>;
type Span = { from: string; to: string };

const MINUTE = 60_000;
const SLOT_MINUTES = [1, 2, 5, 10, 15, 30, 60, 120, 240, 480, 1440, 10_080];
const MOST_SLOTS = 48;
const MOST_ROWS = 200;
const REASONS_WITH_IMAGES = 8;
const IMAGES_A_REASON = 3;
const PAGE = 1000;

const UNKNOWN_FAULT = phrase('reports.unknown-fault', 'A reason that no stored result has');

function tally(rows: { total: number; failed: number }[]): {
  total: number;
  passed: number;
  failed: number;
  yield: number | null;
} {
  const total = rows.reduce((sum, row) => sum + row.total, 0);
  const failed = rows.reduce((sum, row) => sum + row.failed, 0);
  const passed = total - failed;
  // Rounded down, so that a period with a reject never shows 100 %.
  return {
    total,
    passed,
    failed,
    yield: total > 0 ? Math.floor((1000 * passed) / total) / 10 : null,
  };
}

/** Slots of a round length, which begin at a round local time. */
function slotsFor({ from, to }: Span): { origin: number; slotMs: number; count: number } {
  const [start, end] = [Date.parse(from), Date.parse(to)];
  const least = (end - start) / MOST_SLOTS / MINUTE;
  const minutes = SLOT_MINUTES.find((round) => round >= least) ?? Math.ceil(least / 1440) * 1440;
  const midnight = new Date(start).setHours(0, 0, 0, 0);
  const slotMs = minutes * MINUTE;
  const origin = start - ((start - midnight) % slotMs);
  return { origin, slotMs, count: Math.floor((end - origin) / slotMs) + 1 };
}

async function countsIn(station: StationView, filter: Filter, span: Span): Promise<object> {
  const { origin, slotMs, count } = slotsFor(span);
  const rows = await station.call('results.tally', { ...filter, origin, slotMs });
  const recipes = await station.call('recipes.list', {});
  const titleOf = (id: string): string => recipes.find((recipe) => recipe.id === id)?.title ?? id;
  // A part that was under way at the end has its image from just after it.
  const slotOf = (row: { slot: number }): number => Math.max(0, Math.min(count - 1, row.slot));
  const slots = Array.from({ length: count }, (_, slot) => ({
    from: new Date(origin + slot * slotMs).toISOString(),
    ...tally(rows.filter((row) => slotOf(row) === slot)),
  }));
  const lowest = Math.min(100, ...slots.flatMap((slot) => slot.yield ?? []));
  return {
    ...tally(rows),
    recipe: filter.recipeId === undefined ? null : titleOf(filter.recipeId),
    recipes: [...Map.groupBy(rows, ({ recipeId }) => recipeId)].map(([id, own]) => ({
      id,
      title: titleOf(id),
      ...tally(own),
    })),
    slots,
    slot_minutes: slotMs / MINUTE,
    /** Where the chart's axis begins. */
    least_yield: [96, 80, 60].find((floor) => floor < lowest) ?? 0,
  };
}

async function reasonsIn(station: StationView, filter: Filter, say: Say): Promise<object[]> {
  const { total, faults } = await station.call('results.faults', filter);
  const reasons = [];
  for (const [rank, { faultId, faultPhrase, count }] of faults.entries()) {
    const { results } =
      rank < REASONS_WITH_IMAGES
        ? await station.call('results.list', { ...filter, faultId, limit: 50 })
        : { results: [] };
    const samples = [];
    for (const { id, time, reason, reasonPhrase } of results
      .filter(({ hasImage }) => hasImage)
      .slice(0, IMAGES_A_REASON)) {
      // The quota may take it meanwhile.
      const jpeg = await station.call('results.thumbnail', { id }).catch(() => undefined);
      const image = jpeg && `data:image/jpeg;base64,${Buffer.from(jpeg).toString('base64')}`;
      if (image) samples.push({ id, time, reason: say(reasonPhrase ?? reason ?? ''), image });
    }
    reasons.push({ reason: say(faultPhrase), count, share: (100 * count) / total, samples });
  }
  return reasons;
}

/** Each alarm that was active at some time of the period, the oldest first. */
async function alarmsIn(station: StationView, { from, to }: Span, say: Say): Promise<object[]> {
  const events: OutputOf<'alarms.history'> = [];
  for (let more = true; more; ) {
    const page = await station.call('alarms.history', { before: events.at(-1)?.id, limit: PAGE });
    events.push(...page);
    more = page.length === PAGE;
  }
  type Stay = {
    raised: string;
    cleared: string | null;
    acknowledged: string | null;
    by: string | null;
  };
  const [stays, latest] = [[] as Stay[], new Map<string, Stay>()];
  for (const {
    key,
    event,
    time,
    user,
    priority,
    source,
    message,
    messagePhrase,
  } of events.reverse()) {
    const stay = latest.get(key);
    if (event === 'cleared' && stay) stay.cleared = time;
    if (event === 'acknowledged' && stay) Object.assign(stay, { acknowledged: time, by: user });
    if (event !== 'raised') continue;
    const raised = {
      raised: time,
      cleared: null,
      acknowledged: null,
      by: null,
      priority,
      source,
      message: say(messagePhrase ?? message),
    };
    stays.push(raised);
    latest.set(key, raised);
  }
  return stays.filter(({ raised, cleared }) => raised <= to && (cleared ?? to) >= from);
}

async function changesIn(station: StationView, { from, to }: Span, say: Say): Promise<object[]> {
  const changes = [];
  let before: number | undefined;
  for (let more = true; more; ) {
    const page = await station.call('audit.list', {
      from,
      to,
      outcome: 'done',
      before,
      limit: PAGE,
    });
    changes.push(...page.entries.flatMap((entry) => reportedChange(entry, say) ?? []));
    [more, before] = [page.more, page.entries.at(-1)?.id];
  }
  return changes.reverse();
}

const iso = (time: string): string => new Date(time).toISOString();

/** The listed batch or shift that is asked for, be it by the times that the list gives for it. */
function periodFor(
  periods: Periods,
  { batchId, shift, from, to }: Input,
): Periods[number] | undefined {
  if (batchId !== undefined) return periods.find((period) => period.batchId === batchId);
  if (shift !== undefined) {
    // The running shift is not listed a second time if it is the batch that is counted.
    const shifts = [...periods.filter((period) => period.batchId === null), ...periods.slice(0, 1)];
    const time = iso(shift);
    return shifts.find((period) => period.from <= time && time <= (period.to ?? time));
  }
  if (from === undefined) return to === undefined ? periods[0] : undefined;
  return periods.find((period) => period.from === iso(from) && period.to === (to ? iso(to) : null));
}

/** A batch or shift has the parts that began in it, which times alone do not tell. */
function partsOf(period: Periods[number] | undefined, { shift }: Input, span: Span): Filter {
  if (!period) return span;
  const { batchId, from } = period;
  return batchId === null || shift !== undefined ? { shift: shift ?? from } : { batchId };
}

async function inspectionName(station: StationView, filter: Filter): Promise<string | undefined> {
  const { results } = await station.call('results.list', { ...filter, limit: 1 });
  return results[0]?.inspection ?? filter.inspection;
}

/** How the filter narrows the period, other than to a recipe or an inspection. */
async function narrowingOf(
  station: StationView,
  { verdict, faultId, code, text, from, to }: Filter,
  say: Say,
): Promise<object> {
  const ranked = faultId === undefined ? null : await station.call('results.faults', { faultId });
  return {
    verdict: verdict ?? null,
    fault: ranked && say(ranked.faults[0]?.faultPhrase ?? UNKNOWN_FAULT),
    code: code ?? null,
    text: text ?? null,
    from: from ?? null,
    to: to ?? null,
  };
}

/** What the template of a shift or batch report gets as `report`. */
export async function periodReport(
  station: StationView,
  input: Input,
  say: Say,
): Promise<{ from: string; batch: string | null }> {
  const periods = await station.call('results.periods', {});
  const period = periodFor(periods, input);
  const isNamed = (input.batchId ?? input.shift) !== undefined;
  if (!period && isNamed)
    throw new StationError(
      'not_found',
      phrase(
        'reports.unknown-period',
        'That batch or shift is not among the recent ones. Give its times instead.',
      ),
    );
  const from = iso(period?.from ?? input.from ?? periods[0]?.from ?? '');
  // A running batch may have begun by a clock that was a little ahead.
  const now = Math.max(Date.now(), period ? Date.parse(from) : 0);
  const to = new Date((period ? period.to : input.to) ?? now).toISOString();
  if (from > to)
    throw new StationError(
      'invalid_input',
      phrase('reports.ends-before-beginning', 'The period ends before it begins.'),
    );
  const span = { from, to };
  const { recipeId, inspection, verdict, faultId, code, text } = input;
  const times = isNamed ? { from: input.from, to: input.to } : {};
  const narrowing = { ...times, recipeId, inspection, verdict, faultId, code, text };
  const filter = { ...narrowing, ...partsOf(period, input, span) };
  const alarms = await alarmsIn(station, span, say);
  const changes = await changesIn(station, span, say);
  const report = {
    ...span,
    batch: (period ?? periods.find((other) => other.from === from))?.batch ?? null,
    inspection: inspection ? await inspectionName(station, filter) : null,
    only: await narrowingOf(station, narrowing, say),
    is_filtered: Object.values(narrowing).some((value) => value !== undefined),
    ...(await countsIn(station, filter, span)),
    reasons: await reasonsIn(station, filter, say),
    alarms: alarms.slice(0, MOST_ROWS),
    alarm_count: alarms.length,
    changes: changes.slice(0, MOST_ROWS),
    change_count: changes.length,
  };
  return report;
}
