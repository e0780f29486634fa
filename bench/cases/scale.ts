// A full station beside one with a tenth of the data, both asked over HTTP.
import { ServedStation } from '../../e2e/station.ts';
import { setCamera } from '../line.ts';
import { compared, inTurns, millisecondsOf, type Row } from '../measure.ts';
import { startWithResults } from '../million-results.js';

async function race(
  name: string,
  size: number,
  fill: (station: ServedStation, count: number) => Promise<void>,
  ask: (station: ServedStation, count: number) => Promise<unknown>,
): Promise<Row> {
  const [large, small] = [new ServedStation(), new ServedStation()];
  try {
    await Promise.all([fill(large, size), fill(small, size / 10)]);
    const ours = () => millisecondsOf(() => ask(large, size));
    const peer = () => millisecondsOf(() => ask(small, size / 10));
    return compared(name, await inTurns(101, ours, peer, 20), 'ms', 'at most 2', (r) => r <= 2);
  } finally {
    await Promise.all([large.remove(), small.remove()]);
  }
}

/** Copies of the demo's flange, with its inspection and its files. The camera waits, and so is quiet. */
async function startWithRecipes(station: ServedStation, count: number): Promise<void> {
  await station.start();
  await setCamera(station, 'flange', { trigger_mode: 'On' });
  for (let at = 0; at < count; at++)
    await station.api('POST', '/recipes/flange/duplicate', { newId: `r${at}`, title: `R ${at}` });
}

export async function measure(): Promise<Row[]> {
  let switches = 0;
  return [
    await race('First page of 1,000,000 results', 1e6, startWithResults, (station) =>
      station.api('GET', '/results'),
    ),
    await race('A switch among 1,000 recipes', 1000, startWithRecipes, (station, count) =>
      station.api('POST', `/recipes/r${(++switches * 37) % count}/activate`, {}),
    ),
  ];
}
