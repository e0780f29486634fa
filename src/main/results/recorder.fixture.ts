import { cpSync } from 'node:fs';
import { join } from 'node:path';
import { onTestFinished, vi } from 'vitest';
import { scratchFolder } from '../../../test/scratch.ts';
import { startStation } from '../../../test/station.ts';
import { downloaded } from '../../../test/transfers.ts';
import { Dispatcher } from '../core/calls/dispatcher.ts';
import { callerWithRole, innerClient } from '../core/calls/inner-client.ts';
import { breachOf, rejectedFor } from '../inspection/reasons.ts';
import results from './extension.ts';
import { Journal } from './journal.ts';
import { PartRecorder } from './recorder.ts';
import { tidy } from './upkeep.ts';

export const DAY = 86_400_000;
export const RELEASED_DATA = join(import.meta.dirname, '../../../test/release/0.1.0/data');

/** What an inspection makes of a bore, which passes from 10 to 12 mm. */
export function finding(inspection, value, more = {}) {
  const pass = value >= 10 && value <= 12;
  const measured = { name: 'size', title: 'Size', value, unit: 'mm', min: 10, max: 12, pass };
  const verdict = pass
    ? { pass, cause: null, reason: null, fault: null }
    : rejectedFor('limit', breachOf('Bore', measured));
  const { reason, reasonPhrase } = verdict;
  const result = {
    ...verdict,
    code: null,
    tools: [{ id: 'bore', name: 'Bore', pass, reason, reasonPhrase, measurements: [measured] }],
    shapes: [],
    time: new Date().toISOString(),
    recipeId: 'box',
    revision: 1,
    draft: false,
    deviceId: `device-${inspection}`,
    inspection,
    cycleMs: 5,
    partId: null,
    ...more,
  };
  return { result, frame: null };
}

/** A station with the recipes `box` and `lid`, and the test in the place of the line. */
export async function startRecorder(options = {}) {
  const recipes = ['idle', 'box', 'lid'].map((id) => ({ id, title: id, devices: [] }));
  const station = await startStation({ extensions: [results], recipes, ...options });
  const { journal, recorder } = await station.services.resolve({
    journal: Journal,
    recorder: PartRecorder,
  });
  // The release's folder has accounts.
  const client = innerClient(
    await station.services.get(Dispatcher),
    callerWithRole('station', 'engineer'),
  );
  const call = (name, input = {}) => client.call(name, input);
  const list = async (filter) => (await call('results.list', { limit: 1000, ...filter })).results;
  return {
    ...station,
    journal,
    recorder,
    call,
    list,
    ids: async (filter) => (await list(filter)).map(({ id }) => id),
    /** One part, with a value for the inspection Top and perhaps one for Side. */
    part: (values = [11], recipeId = 'box') =>
      recorder
        .begin(recipeId)
        .finish(values.map((value, at) => finding(['Top', 'Side'][at], value))),
    tidy: () => tidy(journal, new AbortController().signal),
    alarms: async () =>
      (await call('alarms.list')).filter(({ active }) => active).map(({ kind }) => kind),
    health: async () => (await call('station.health')).status,
    /** The lines of the export, each by the headings. */
    async csv(filter) {
      const text = String(await downloaded(call, await call('results.export', filter)));
      const [heading, ...lines] = text
        .trim()
        .split('\r\n')
        .map((line) => line.split(/,(?! )/));
      return lines.map((line) => Object.fromEntries(heading.map((name, at) => [name, line[at]])));
    },
  };
}

/** The data folder as a kill would leave it now. */
export function leftByKill({ dataFolder }) {
  const copy = scratchFolder();
  cpSync(dataFolder, copy, { recursive: true, filter: (file) => !/-shm$|\.tmp$/.test(file) });
  return copy;
}

/** Sets the time of day, which goes on from there. Timers are not touched. */
export function setClock(time) {
  vi.useFakeTimers({ toFake: ['Date'], now: time, shouldAdvanceTime: true });
  onTestFinished(() => vi.useRealTimers());
}
