import type { Query } from '../records.ts';
import { LOST, LOST_FAULT_ID } from './terms.ts';
import { findingsWithText, withoutSpaces } from './texts.ts';

/** The pieces of a query for what a filter selects. The part is `p`. */
export interface Selection {
  from: string;
  where: string;
  values: unknown[];
  /** What has the id, verdict and fault that count: the part, or one inspection's finding. */
  subject: 'p' | 'f';
}

/** `inOrder` is for a query that goes by id and stops early, which the index of times would sort. */
export function selectionOf({ filter }: Query, { inOrder = false } = {}): Selection {
  const { inspection, verdict, code, text, from, to } = filter;
  const subject = inspection === undefined ? 'p' : 'f';
  const time = inOrder ? '+p.time' : 'p.time';
  // A batch has fewer parts than a recipe, so its index is the better one.
  const recipe = filter.batchId === undefined ? 'p.recipe' : '+p.recipe';
  const hasCode =
    subject === 'f'
      ? 'instr(f.code, ?)'
      : 'p.id IN (SELECT part FROM findings WHERE instr(code, ?))';
  const hasText = `${subject}.id IN (${findingsWithText(subject === 'f' ? 'id' : 'part')})`;
  const searched = withoutSpaces(text ?? '');
  const faultId = `CASE WHEN ${subject}.fault IN (SELECT id FROM terms) THEN ${subject}.fault
    WHEN ${subject}.fault IS NOT NULL THEN ${LOST_FAULT_ID} END`;
  const conditions: [sql: string, value: unknown][] = [
    [`${recipe} = ?`, filter.recipeKey],
    ['p.batch = ?', filter.batchId],
    ['p.batch IN (SELECT id FROM batches WHERE name = ?)', filter.batch],
    ['p.began >= ?', filter.began?.from],
    ['p.began < ?', filter.began?.until],
    [`${time} >= ?`, from && Date.parse(from)],
    [`${time} <= ?`, to && Date.parse(to)],
    ['? IN (f.device, f.inspection)', inspection],
    [filter.faultId === LOST_FAULT_ID ? `${faultId} = ?` : `${subject}.fault = ?`, filter.faultId],
    filter.fault === LOST.text
      ? [`${faultId} = ?`, LOST_FAULT_ID]
      : [`${subject}.fault IN (SELECT id FROM terms WHERE json ->> 'text' = ?)`, filter.fault],
    [hasCode, code || undefined],
    [hasText, searched ? { text: searched } : undefined],
  ];
  const given = conditions.filter(([, value]) => value !== undefined);
  // Spelled out, so that the index of the rejects is used.
  const byVerdict = verdict ? `${subject}.pass = ${Number(verdict === 'pass')}` : '1';
  return {
    from: subject === 'p' ? 'parts p' : 'parts p CROSS JOIN findings f ON f.part = p.id',
    where: [byVerdict, ...given.map(([condition]) => condition)].join(' AND '),
    values: given.map(([, value]) => value),
    subject,
  };
}
