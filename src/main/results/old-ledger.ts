import type { Counts } from '../../shared/contract/results.ts';
import type { StationStore } from '../core/store/store.ts';
import { decisiveOf } from '../inspection/decide.ts';
import type { BatchCounts } from './counts.ts';
import { IDS_RESERVED } from './ids.ts';
import { type LedgerState, newLedgerState } from './ledger.ts';
import { type Batch, type RecipeKeys, unknownRecipeKey } from './records.ts';
import type { State } from './store/recall.ts';

/* The first schema kept the counts of inspections alone, and its batches in the audit trail. */

interface OldPeriod {
  since: string;
  batch: string | null;
  counts: Counts[];
}

/** A batch began this long at most before its audit entry was written. */
const AUDIT_DELAY_MS = 5000;

function endedBatches(store: StationStore, current: Batch): Batch[] {
  const starts = store
    .sql<{ time: string; target: string }>(
      "SELECT time, target FROM audit WHERE action = 'results.newBatch' AND outcome = 'done' ORDER BY id",
    )
    .all()
    .map(({ time, target }) => ({ since: Date.parse(time), name: target || null }));
  const batches = starts.map(({ since, name }, at) => ({
    id: since,
    name,
    since,
    until: starts[at + 1]?.since ?? current.since,
  }));
  const last = batches.at(-1);
  if (last?.name === current.name && last.since > current.since - AUDIT_DELAY_MS) batches.pop();
  return batches.filter(({ id }) => id < current.id);
}

/** Exact for a recipe with one inspection. */
function guessParts(inspections: BatchCounts['inspections']): BatchCounts['parts'][number] {
  const most = (field: 'total' | 'failed' | 'meanCycleMs'): number =>
    Math.max(...inspections.map((counts) => counts[field]));
  const { recipeKey, recipeId } = inspections[0] as BatchCounts['inspections'][number];
  return {
    recipeKey,
    recipeId,
    total: most('total'),
    passed: most('total') - most('failed'),
    failed: most('failed'),
    meanCycleMs: most('meanCycleMs'),
    last: decisiveOf(inspections.map(({ last }) => last)),
  };
}

export function upgradeLedger(
  stored: State,
  store: StationStore,
  keys: RecipeKeys,
): { state: LedgerState; ended: Batch[] } {
  // The mark of a station that was cut off, and may have given ids that it had not saved.
  const lastId = Number(stored['last id'] ?? 0) + (stored.open === undefined ? 0 : IDS_RESERVED);
  const state = { ...newLedgerState(Date.now()), lastId };
  if (stored.period === undefined) return { state, ended: [] };

  const period: OldPeriod = JSON.parse(stored.period);
  const since = Date.parse(period.since);
  const batch = { id: since, name: period.batch, since, until: null };
  const inspections = period.counts.map((counts) => ({
    ...counts,
    recipeKey: keys.get(counts.recipeId) ?? unknownRecipeKey(counts.recipeId),
  }));
  const byRecipe = [...Map.groupBy(inspections, ({ recipeKey }) => recipeKey).values()];
  const guesses = byRecipe
    .filter((own) => own.length > 1)
    .map(guessParts)
    .map(({ recipeKey, total, failed }) => ({ key: recipeKey, total, failed }));
  const seen = Math.max(since, ...inspections.map(({ last }) => Date.parse(last.time)));
  return {
    state: {
      lastId,
      batch,
      counts: { inspections, parts: byRecipe.map(guessParts) },
      clock: { seen, jumps: [] },
      guessed: guesses.length > 0 ? { lastId, counts: guesses } : undefined,
    },
    ended: endedBatches(store, batch),
  };
}
