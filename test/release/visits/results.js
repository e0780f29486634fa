import { answersTo, copyData } from './records.js';

const CELL = /(?:"((?:[^"]|"")*)"|([^,\r\n]*))(?:,|$)/g;
const MILLENNIUM_MS = 1000 * 365 * 24 * 3600 * 1000;

/** Each row has its filled cells under their headings. */
function rowsOf(csv) {
  const cellsOf = (line) =>
    [...line.matchAll(CELL)].map(([, quoted, plain]) => quoted?.replaceAll('""', '"') ?? plain);
  const [headings, ...rows] = csv.trim().split(/\r?\n/).map(cellsOf);
  return rows.map((cells) =>
    Object.fromEntries(cells.map((cell, at) => [headings[at], cell]).filter(([, cell]) => cell)),
  );
}

/** What counts parts. `filter` is a query. */
async function countsOf(station, filter) {
  const get = (path, more = '') => station.ask(`GET /api/v1/${path}?${filter}${more}`);
  const { total, faults } = await get('result-faults');
  const tally = await get('result-tally', `&origin=0&slotMs=${MILLENNIUM_MS}`);
  const input = Object.fromEntries(new URLSearchParams(filter));
  const csv = await station.download(await station.ask('POST /api/v1/result-exports', input));
  return {
    list: (await get('results', '&limit=1000')).results,
    total,
    faults: faults.toSorted((a, b) => (a.fault < b.fault ? -1 : 1)),
    tally: tally.toSorted((a, b) => (a.recipeId < b.recipeId ? -1 : 1)),
    csv: rowsOf(csv.toString()),
  };
}

/** The total, passed and failed at the head of a report. */
async function reportOf(station, filter) {
  const { html } = await station.ask(`GET /api/v1/reports/period?${filter}`);
  const [total, passed, failed] = html.match(/(?<=<b>)\d+(?=<\/b>)/g).map(Number);
  return { total, passed, failed };
}

export async function results(visit) {
  await copyData(visit);
  await using station = await visit.product.serve();
  await station.signIn();

  // The days and shifts in this list move with the clock.
  const periods = await station.ask('GET /api/v1/periods');
  const batches = periods.filter(({ batch }) => batch);
  const spans = batches.filter(({ to }) => to).map(({ from, to }) => `from=${from}&to=${to}`);
  const counts = {};
  for (const filter of [
    '',
    'verdict=pass',
    'verdict=fail',
    ...['plate', 'pair', 'cap', 'lid'].map((id) => `recipeId=${id}`),
    'recipeId=plate&fault=Hole diameter too high',
    'code=T-8',
  ])
    counts[filter] = await countsOf(station, filter);
  for (const span of spans)
    counts[span] = { ...(await countsOf(station, span)), report: await reportOf(station, span) };

  const page = 'GET /api/v1/results?recipeId=plate&limit=6';
  const answers = await answersTo(station, [
    'GET /api/v1/period',
    page,
    `${page}&before=${(await station.ask(page)).next}`,
    'GET /api/v1/result-trend?recipeId=plate',
    'GET /api/v1/result-trend?recipeId=pair&key=Lamp.mean',
    ...visit.facts.parts
      .flat()
      .flatMap((id) =>
        ['', '/image', '/thumbnail'].map((end) => `GET /api/v1/results/${id}${end}`),
      ),
  ]);
  return { batches, counts, answers };
}
