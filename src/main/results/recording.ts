import { JUMP_MS } from './clock.ts';
import type { ResultJournal } from './journal.ts';
import type { Finding, PartRecorder } from './recorder.ts';
import type { Batch, PartRecord, RecipeRef } from './records.ts';
import { soundResultOf } from './sound-result.ts';

/** What is fixed at a part's trigger. */
interface Beginning {
  time: number;
  /** By `performance.now()`. */
  timer: number;
  batch: Batch;
  recipe: RecipeRef;
}

function begin({ ledger, names }: ResultJournal, recipeId: string): Beginning {
  const batch = ledger.current();
  return { time: Date.now(), timer: performance.now(), batch, recipe: names.refOf(recipeId) };
}

/** If the clock has jumped while a part was under way, all its times go by the clock as it is now. */
function stampsOf(beginning: Beginning): { began: number; restamp(time: string): string } {
  const began = Math.round(Date.now() - (performance.now() - beginning.timer));
  if (Math.abs(began - beginning.time) < JUMP_MS)
    return { began: beginning.time, restamp: (time) => time };
  return { began, restamp: () => new Date(began).toISOString() };
}

/** Numbers and counts the part at once. `stored` resolves when it may be shown. */
function record(
  journal: ResultJournal,
  beginning: Beginning,
  findings: Finding[],
): { ids: number[]; stored: Promise<void> } {
  const { ledger, queue } = journal;
  ledger.current();
  const { began, restamp } = stampsOf(beginning);
  const results = findings.map((finding) => {
    const { result, flaw } = soundResultOf(finding.result);
    const id = journal.ids.next();
    if (flaw) journal.reportFlaw({ id, cause: flaw });
    return { ...result, id, time: restamp(result.time) };
  });
  const ids = results.map(({ id }) => id);
  const { recipe, batch } = beginning;
  const part: PartRecord = { began, batchId: batch.id, recipe, results };
  journal.names.learn([recipe]);
  ledger.count(part);

  const stored = queue.add(part);
  const isStored = stored.then(() => !queue.holds(part));
  for (const [at, { frame, result }] of findings.entries()) {
    if (frame) journal.images.add(ids[at] as number, frame, result.shapes, isStored);
  }
  void stored.then(() => journal.counted.emit());
  return { ids, stored };
}

export function recorderOn(journal: ResultJournal): PartRecorder {
  return {
    begin(recipeId) {
      const beginning = begin(journal, recipeId);
      return {
        async finish(findings) {
          const { ids, stored } = record(journal, beginning, findings);
          await stored;
          return { ids, batch: beginning.batch.name };
        },
      };
    },
    recordResult(result, frame) {
      const { ids } = record(journal, begin(journal, String(result.recipeId)), [{ result, frame }]);
      return ids[0] as number;
    },
  };
}
