const isMap = (value) => value !== null && typeof value === 'object' && !Array.isArray(value);
const shown = (value) => JSON.stringify(value)?.slice(0, 200) ?? 'gone';

/** Where `today` does not keep what was released. An object may gain fields, and a list nothing. */
export function breaks(released, today, path = []) {
  const within = () =>
    Object.entries(released).flatMap(([key, value]) => breaks(value, today[key], [...path, key]));
  const at = path.join(' › ');
  if (isMap(released) && isMap(today)) return within();
  if (Array.isArray(released) && Array.isArray(today)) {
    if (released.length === today.length) return within();
    return [`${at} had ${released.length} entries, and has ${today.length}`];
  }
  return released === today ? [] : [`${at} was ${shown(released)}, and is ${shown(today)}`];
}

const failedIn = (rows) => rows.filter(({ pass }) => !pass).length;

function recount({ list, faults, tally, csv, report }, standsForPart) {
  const rows = list.filter(({ id }) => standsForPart.has(id));
  const [total, failed] = [rows.length, failedIn(rows)];
  return {
    list: rows,
    total,
    faults: faults
      .map(({ fault }) => ({ fault, count: rows.filter((row) => row.fault === fault).length }))
      .filter(({ count }) => count > 0),
    tally: tally.map((slot) => {
      const own = rows.filter(({ recipeId }) => recipeId === slot.recipeId);
      return { ...slot, total: own.length, failed: failedIn(own) };
    }),
    csv: csv.filter(({ id }) => standsForPart.has(Number(id))),
    ...(report && { report: { total, passed: total - failed, failed } }),
  };
}

/**
 * The one intended change. 0.1.0 listed and counted each inspection's result; now a part is one
 * row, that of its first reject or else of its first result, in the order in which they were
 * stored. `parts` has the ids of each part's results.
 */
export function countedByPart(record, parts) {
  const passes = (id) => record.answers[`GET /api/v1/results/${id}`].body.pass;
  const asStored = parts.map((ids) => ids.toSorted((a, b) => a - b));
  const standsForPart = new Set(asStored.map((ids) => ids.find((id) => !passes(id)) ?? ids[0]));
  const counts = Object.entries(record.counts).map(([filter, released]) => [
    filter,
    recount(released, standsForPart),
  ]);
  return { ...record, counts: Object.fromEntries(counts) };
}
