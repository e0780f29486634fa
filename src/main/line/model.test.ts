import { setImmediate as nextTurn } from 'node:timers/promises';
import { expect, onTestFinished, test, vi } from 'vitest';
import { startStation } from '../../../test/station.ts';
import { controlBits, fromWord, statusBits, toWord } from '../../shared/contract/links.ts';
import tools from '../extensions/tools/index.ts';
import { Active } from '../recipes/active-recipe.ts';
import { Frames, Links } from '../sdk.ts';
import { RunCameraCommand } from '../unstable.ts';
import { inspection, links } from './extension.ts';
import { modelCell, randomFrom, TIMEOUT_MS } from './model.fixture.ts';

const PARTS = 100_000;
const RECIPES = [['clocked'], ['plain'], ['streaming'], ['clocked', 'plain']];

function recipeOf(kinds, at) {
  const devices = kinds.flatMap((kind) => {
    const params = {
      timeout_ms: TIMEOUT_MS,
      tools: { mark: { type: 'brightness' } },
      outputs: ['mark.mean'],
      alarm_reject_run: 0,
      alarm_min_yield: 0,
    };
    return [
      { type: 'model', name: kind, params: { kind } },
      { type: 'inspection', name: `Check ${kind}`, params },
    ];
  });
  return { id: `recipe-${at + 1}`, title: kinds.join(), number: at + 1, devices };
}

/** The PLC's side of the registers. */
function plcOn(registers) {
  const control = { recipe: 0, partId: 0 };
  return {
    control,
    write(change) {
      Object.assign(control, change);
      const words = Buffer.alloc(12);
      words.writeUInt16BE(toWord(controlBits, control), 0);
      words.writeUInt16BE(control.recipe, 2);
      words.writeUInt32BE(control.partId, 8);
      registers.write(words, { via: 'plc', role: 'operator' });
    },
    read() {
      const words = registers.read();
      const marks = () =>
        Array.from({ length: words.readUInt16BE(16) }, (_, at) => words.readFloatBE(32 + 4 * at));
      const status = fromWord(statusBits, words.readUInt16BE(0));
      return Object.assign(status, { partId: words.readUInt32BE(12), marks });
    },
  };
}

test(`of ${PARTS} parts through unreliable cameras, none is judged on another's image and each has one result`, {
  timeout: 600_000,
}, async ({ annotate }) => {
  const random = randomFrom(Number(process.env.PROPERTY_SEED ?? 2026));
  const pick = (list) => list[Math.floor(random() * list.length)];
  const cell = modelCell(random);
  const station = await startStation({
    extensions: [inspection, links, tools, cell.extension],
    recipes: [{ id: 'idle', title: 'Idle', number: 9, devices: [] }, ...RECIPES.map(recipeOf)],
  });
  const { devices } = await station.client.call('recipes.get', { id: 'recipe-4' });
  const changes = [{ path: ['camera'], value: devices[2].id }];
  await station.client.call('draft.editDevice', { deviceId: devices[3].id, changes });
  await station.client.call('draft.commit', { id: 'recipe-4' });
  const { active, board, frames } = await station.services.resolve({
    active: Active,
    board: Links,
    frames: Frames,
  });
  vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout', 'performance'] });
  onTestFinished(() => vi.useRealTimers());
  const link = board.add({ name: 'plc', title: 'PLC', advice: '' });
  const plc = plcOn(link.registers({ resultBuffer: 64, wordOrder: 'high-first' }));

  const [accepted, shown, wrong] = [[], [], []];
  let passed = 0;
  const takeResults = () => {
    let status = plc.read();
    for (; status.resultValid; status = plc.read()) {
      const { partId, pass } = status;
      const marks = status.marks();
      const isOwn = (mark) => mark === partId || (!pass && Number.isNaN(mark));
      if (marks.length === 0 || !marks.every(isOwn)) wrong.push({ partId, pass, marks });
      shown.push(partId);
      passed += Number(pass);
      plc.write({ resultAck: true });
      plc.write({ resultAck: false });
    }
    return status;
  };
  /** Lets time pass from timer to timer, until the PLC sees what it waits for. */
  const until = async (holds) => {
    const patience = performance.now() + 120_000;
    for (;;) {
      await nextTurn();
      const status = takeResults();
      if (holds(status)) return status;
      if (performance.now() > patience) throw new Error(`The line is stuck: ${holds}`);
      vi.advanceTimersToNextTimer();
    }
  };
  const wait = (ms) => {
    let isOver = false;
    setTimeout(() => (isOver = true), ms);
    return until(() => isOver);
  };
  const pulse = (partId) => {
    plc.write({ trigger: true, partId });
    const { triggerAck, missedTrigger } = plc.read();
    plc.write({ trigger: false });
    if (triggerAck === missedTrigger) throw new Error(`Part ${partId} was not answered.`);
    if (triggerAck) accepted.push(partId);
  };
  const changeRecipe = async () => {
    plc.write({ changeRecipe: true, recipe: 1 + RECIPES.indexOf(pick(RECIPES)) });
    await until(({ changeDone }) => changeDone);
    plc.write({ changeRecipe: false });
  };
  const tap = () => {
    const { id: deviceId } = pick(station.actors.statuses());
    station.actors.ask(RunCameraCommand, { command: 'trigger' }, { deviceId }).catch(() => {});
  };
  /** These may strike at any moment of the next part. */
  const disturbances = [
    ['tap that is refused', 0.01, tap],
    ['lost camera', 0.001, () => pick([...cell.hosts])?.lost(new Error('Unplugged.'))],
    [
      'switch from the screen',
      0.002,
      () => active.activate(`recipe-${1 + RECIPES.indexOf(pick(RECIPES))}`, undefined, null),
    ],
    ['trigger too early', 0.01, () => plc.read().triggerReady || pulse(0)],
  ];

  plc.write({});
  plc.write({ enable: true });
  await changeRecipe();
  for (let part = 1; accepted.length < PARTS; part++) {
    if (cell.happens('tap between parts', 0.02)) {
      plc.write({ enable: false });
      tap();
      await nextTurn();
      plc.write({ enable: true });
    }
    if (cell.happens('switch by the PLC', 0.002)) await changeRecipe();
    for (const [name, chance, strike] of disturbances)
      if (cell.happens(name, chance)) setTimeout(strike, random() * 80);
    await until(({ triggerReady }) => triggerReady);
    cell.inFront = part;
    // On this clock two things can happen at the same moment, but a part is there before its trigger.
    await wait(1);
    pulse(part);
    // The part moves on as soon as the station allows it.
    await until(({ triggerReady }) => triggerReady || shown.at(-1) === part);
    cell.inFront = 0;
    if (random() < 0.1) await wait(random() * 100);
  }
  await until(() => shown.length >= accepted.length);
  const isOverrun = plc.read().overrun;
  void active.activate('idle', undefined, null);
  await wait(20_000);
  link.close();

  await annotate(`${passed} passed; ${JSON.stringify(cell.faults)}`);
  expect(wrong).toEqual([]);
  expect(shown).toEqual(accepted);
  expect(cell.stored.toSorted((a, b) => a - b)).toEqual(accepted);
  expect([isOverrun, frames.inUse]).toEqual([false, 0]);
  expect(passed).toBeGreaterThan(0.94 * PARTS);
  expect(Object.keys(cell.faults)).toHaveLength(17);
  expect(Math.min(...Object.values(cell.faults))).toBeGreaterThan(20);
});
