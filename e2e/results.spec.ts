import { expect, sightline, test } from './station.ts';

async function inspect(station) {
  await expect.poll(async () => (await station.api('GET', '/station')).state).toBe('running');
  return (await station.api('POST', '/inspection/trigger', {})).resultId;
}

test('start, one part and a kill, four times over, stores four parts with four ids', async ({
  station,
}) => {
  const shown = [];
  for (let round = 0; round < 4; round++) {
    shown.unshift(await inspect(station));
    await station.stop('SIGKILL');
    await station.start();
  }
  expect(new Set(shown).size).toBe(4);
  const { results } = await station.api('GET', '/results?limit=1000');
  expect(results.map(({ id }) => id).filter((id) => shown.includes(id))).toEqual(shown);
});

test('the command exports and reports by batch, shift and inspection', async ({ station }) => {
  await station.api('PUT', '/inspection/paused', { paused: true });
  for (const batch of ['A', 'B', 'A']) {
    await station.api('POST', '/period', { batch });
    await inspect(station);
  }
  const [{ inspection, time }] = (await station.api('GET', '/results')).results;
  await station.stop();
  const run = async (...args) => (await sightline([...args, '--data', station.dataFolder])).stdout;
  const lines = async (...args) => (await run('results', 'export', ...args)).trim().split('\n');
  expect(await lines('--batch', 'A', '--inspection', inspection, '--shift', time)).toHaveLength(3);
  expect(await lines('--inspection', 'Another')).toHaveLength(1);
  expect(await lines('--shift', '2001-01-01')).toHaveLength(1);
  const notice = async (batch) =>
    (await sightline(['results', 'export', '--batch', batch, '--data', station.dataFolder])).stderr;
  expect(await notice('C')).toContain('No result matches');
  expect(await notice('B')).not.toContain('No result matches');
  expect(await run('report', '--batch', 'B', '-o', '-')).toContain('Total<b>1</b>');
});
