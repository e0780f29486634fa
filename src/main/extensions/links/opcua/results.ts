import type { JudgedPart, NumberedPart, OutputOf } from '../../../sdk.ts';
import type { Fields } from './bridge.ts';

/** The ids that a client gave its job, and ours for it. */
export interface Job {
  id: string;
  measId: string;
  partId: string;
  productId: string;
  aborted?: boolean;
}

const RESULT_STATES = { completed: 1, aborted: 3, failed: 4 };

export function wasNotJudged({ cause }: Pick<JudgedPart, 'cause'>): boolean {
  return cause !== null && !['limit', 'tool', 'not-located'].includes(cause);
}

/** A part as one result: the decisive inspection's, with the tools of all. */
export function merged({ results, code, texts, outputs, cycleMs }: JudgedPart): NumberedPart {
  const decisive = results.find(({ pass }) => !pass) ?? (results[0] as NumberedPart);
  const tools = results.flatMap((result) => result.tools);
  return { ...decisive, code, texts, outputs, cycleMs, tools };
}

/** As a `ResultDataType`. Its state tells of the processing: a part that was judged and rejected is Completed. */
export function resultOf(result: NumberedPart | OutputOf<'results.get'>, job?: Job): Fields {
  const { id, pass, reason, code, recipeId, revision, time, cycleMs, partId, tools, inspection } =
    result;
  const ending = wasNotJudged(result) ? 'failed' : 'completed';
  const recipe = { id: recipeId, version: String(revision) };
  const end = new Date(Date.parse(time) + cycleMs).toISOString();
  const details = {
    inspection,
    texts: result.texts,
    sentText: result.sentText,
    tools: tools.map(({ name, pass: passed, measurements }) => ({
      name,
      pass: passed,
      measurements,
    })),
  };
  return {
    resultId: { id: String(id) },
    isPartial: false,
    resultState: RESULT_STATES[job?.aborted ? 'aborted' : ending],
    measId: { id: job?.measId ?? '' },
    partId: { id: job?.partId || String(partId ?? '') },
    productId: { id: job?.productId ?? '' },
    externalRecipeId: recipe,
    internalRecipeId: recipe,
    internalConfigurationId: { id: 'station' },
    jobId: { id: job?.id ?? '' },
    creationTime: end,
    processingTimes: { startTime: time, endTime: end },
    resultContent: [
      pass && !job?.aborted,
      reason ?? '',
      code ?? '',
      'outputs' in result ? result.outputs : [],
      JSON.stringify(details),
    ],
  };
}

/** The specification's filters take `*` and `?`, and an empty one lets all through. */
export function matches(pattern: unknown, text: unknown): boolean {
  const [wanted, given] = [[...String(pattern || '*')], [...String(text ?? '')]];
  // For each length of the text, whether the pattern so far matches that much of it.
  let reached = [true, ...given.map(() => false)];
  for (const sign of wanted) {
    const first = reached.indexOf(true);
    if (first < 0) return false;
    reached = reached.map((_, at) =>
      sign === '*'
        ? at >= first
        : (reached[at - 1] ?? false) && (sign === '?' || sign === given[at - 1]),
    );
  }
  return reached.at(-1) ?? false;
}

export function fitsFilter(result: Fields, { ResultState, ...filter }: Fields): boolean {
  const ids = Object.entries(filter).filter(([name]) => name.endsWith('Id'));
  const idIn = (name: string): unknown =>
    (result[name.charAt(0).toLowerCase() + name.slice(1)] as { id: string } | undefined)?.id;
  return (
    (!ResultState || ResultState === result.resultState) &&
    ids.every(([name, pattern]) => matches(pattern, idIn(name)))
  );
}

export function pageOf<Item>(
  items: Item[],
  { StartIndex, MaxResults }: Fields,
): { list: Item[]; IsComplete: boolean; ResultCount: number } {
  const start = Number(StartIndex);
  const list = items.slice(start, MaxResults ? start + Number(MaxResults) : undefined);
  return { list, IsComplete: start + list.length >= items.length, ResultCount: list.length };
}
