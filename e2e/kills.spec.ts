import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { Plc } from '../src/main/cli/plc.ts';
import { expect, test } from './station.ts';

const KILLS = 100;

/** Parts so small that the station spends its time on storing and showing them. */
async function runQuickRecipe(station) {
  const camera = { trigger_mode: 'On', width: 64, height: 64, exposure_us: 100 };
  const check = { tools: { lamp: { type: 'brightness' } }, outputs: ['lamp.mean'] };
  const devices = [
    { type: 'simulated-camera', name: 'Top', params: camera },
    { type: 'inspection', name: 'Check', params: check },
  ];
  await station.api('POST', '/recipes', { id: 'quick', title: 'Quick', devices });
  await station.api('POST', '/recipes/quick/activate', {});
}

async function connect(station) {
  const { address } = (await station.api('GET', '/links')).find(({ name }) => name === 'modbus');
  const plc = new Plc();
  await plc.connect({ host: '127.0.0.1', port: Number(address.split(':')[1]) });
  return plc;
}

test(`${KILLS} kills lose no result that a PLC was shown, and no id is given twice`, async ({
  unstarted: station,
}) => {
  test.setTimeout(1_800_000);
  mkdirSync(join(station.dataFolder, 'config'));
  writeFileSync(join(station.dataFolder, 'config/plc.yaml'), 'modbus:\n  socket: 127.0.0.1:0\n');
  await station.start();
  await runQuickRecipe(station);

  const shown = [];
  let partId = 0;
  // Half of the kills come the moment that a result has been seen, and the others at any time.
  const moments = fc.sample(fc.integer({ min: 0, max: 60 }), { seed: 14, numRuns: KILLS });
  for (const [round, milliseconds] of moments.entries()) {
    const plc = await connect(station);
    for (let count = 0; count < 3; count++) shown.push(await plc.inspect(++partId));
    let killed: Promise<unknown>;
    if (round % 2 === 0) {
      await plc.until('trigger ready', ({ triggerReady }) => triggerReady);
      await plc.write({ trigger: true, partId: ++partId });
      const { pass } = await plc.until('result', ({ resultValid }) => resultValid);
      killed = station.stop('SIGKILL');
      shown.push({ partId, pass, resultId: shown.at(-1).resultId + 1 });
    } else {
      killed = new Promise((done) => setTimeout(() => done(station.stop('SIGKILL')), milliseconds));
      const inspecting = async () => {
        for (;;) shown.push(await plc.inspect(++partId));
      };
      await Promise.race([killed, expect(inspecting()).rejects.toThrow('did not answer')]);
    }
    await killed;
    plc.cutOff();
    await station.start();
    if (round % 2 === 0) {
      const signals = await station.api('GET', '/links/modbus/signals');
      expect(signals.at(-1).errorCode, 'the result that was not acknowledged').toBe(20);
    }
  }

  const ids = shown.map(({ resultId }) => resultId);
  expect(ids).toEqual([...new Set(ids)].sort((a, b) => a - b));
  for (const { resultId, partId, pass } of shown)
    expect(await station.api('GET', `/results/${resultId}`)).toMatchObject({ partId, pass });
});
