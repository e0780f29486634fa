import type { Counts, PartCounts } from '../../shared/contract/results.ts';
import { decisiveOf } from '../inspection/decide.ts';
import type { NumberedResult, PartRecord } from './records.ts';

/** The counts of one batch. `recipeKey` is what says whose they are; `recipeId` may be outdated. */
export interface BatchCounts {
  inspections: (Counts & { recipeKey: number })[];
  parts: (PartCounts & { recipeKey: number })[];
}

export const NO_COUNTS: BatchCounts = { inspections: [], parts: [] };

function withOneMore(
  before: PartCounts | undefined,
  { id, time, pass, reason, reasonPhrase, code, cycleMs }: NumberedResult,
): Omit<PartCounts, 'recipeId'> {
  const { total = 0, passed = 0, failed = 0, meanCycleMs = 0 } = before ?? {};
  return {
    total: total + 1,
    passed: passed + Number(pass),
    failed: failed + Number(!pass),
    meanCycleMs: (meanCycleMs * total + cycleMs) / (total + 1),
    last: { id, time, pass, reason, ...(reasonPhrase && { reasonPhrase }), code, cycleMs },
  };
}

export function counted(counts: BatchCounts, { recipe, results }: PartRecord): BatchCounts {
  const whose = { recipeKey: recipe.key, recipeId: recipe.id };
  let { inspections } = counts;
  for (const result of results) {
    const { deviceId } = result;
    const before = inspections.find(
      (own) => own.deviceId === deviceId && own.recipeKey === recipe.key,
    );
    const after = { ...whose, deviceId, ...withOneMore(before, result) };
    inspections = [...inspections.filter((own) => own !== before), after];
  }

  const decisive = decisiveOf(results);
  const whole = {
    ...decisive,
    code: decisive.code ?? results.find(({ code }) => code !== null)?.code ?? null,
    cycleMs: Math.max(...results.map(({ cycleMs }) => cycleMs)),
  };
  const before = counts.parts.find(({ recipeKey }) => recipeKey === recipe.key);
  const after = { ...whose, ...withOneMore(before, whole) };
  return { inspections, parts: [...counts.parts.filter((own) => own !== before), after] };
}
