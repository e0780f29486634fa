import { cpSync } from 'node:fs';
import { expect, test } from 'vitest';
import { scratchFolder } from '../../../test/scratch.ts';
import { finding, RELEASED_DATA, startRecorder } from './recorder.fixture.ts';

const tool = (name, more) => ({
  id: name,
  name,
  pass: true,
  reason: null,
  measurements: [],
  ...more,
});
const place = (number, text) => ({ at: [number], pass: true, values: {}, text });
const label = tool('Label', { text: 'A1', reads: [{ text: 'A1' }] });

async function startWithTexts() {
  const station = await startRecorder();
  const store = (...findings) => station.recorder.begin('box').finish(findings);
  await store(finding('Top', 11, { code: 'A1', tools: [label] }));
  const codes = tool('Label', { text: 'A2', reads: [{ text: 'A2' }, { text: 'B7' }] });
  const formula = tool('Sum', { reads: [{ result: 'unread' }] });
  const caps = tool('Cap', { text: '007', places: [place(1, '007'), place(2), place(3, '=1+1')] });
  await store(
    finding('Top', 11, { code: 'A2', sentText: 'order 5', tools: [codes, formula] }),
    finding('Side', 11, {
      sentText: 'order 5',
      tools: [tool('Date', { text: 'EXP 12/27' }), caps],
    }),
  );
  return station;
}

test('a part has the texts of all its tools and places, and is found by each', async () => {
  const station = await startWithTexts();
  const [part] = await station.list();
  expect(part).toMatchObject({ id: 2, code: 'A2', sentText: 'order 5' });
  expect(part.texts).toEqual([
    { tool: 'Label', text: 'A2' },
    { tool: 'Label', text: 'B7' },
    { tool: 'Date', text: 'EXP 12/27' },
    { tool: 'Cap', at: [1], text: '007' },
    { tool: 'Cap', at: [3], text: '=1+1' },
  ]);
  for (const text of ['B7', 'EXP12', 'P 1 2/', '=1', 'order'])
    expect(await station.ids({ text, verdict: 'pass' }), text).toEqual([2]);
  for (const text of ['unread', '%', '27007']) expect(await station.ids({ text })).toEqual([]);
  expect(await station.ids({ text: 'A' })).toEqual([2, 1]);
  expect(await station.ids({ code: 'EXP' })).toEqual([]);
  expect(await station.ids({ text: 'EXP', inspection: 'Side' })).toEqual([3]);
  expect(await station.ids({ text: 'EXP', inspection: 'Top' })).toEqual([]);
});

test('the CSV has the texts after the batch, unless the code says it all', async () => {
  const station = await startWithTexts();
  const [first, second] = await station.csv({});
  expect(Object.entries(second).slice(11)).toEqual([
    ['batch', ''],
    ['Label.text', '"A2\nB7"'],
    ['Date.text', 'EXP 12/27'],
    ['Cap#1.text', "'007"],
    ['Cap#2.text', ''],
    ['Cap#3.text', "'=1+1"],
    ['sent text', 'order 5'],
  ]);
  expect(first).toMatchObject({ 'Label.text': 'A1', 'Date.text': '', 'sent text': '' });
  const [plain] = await station.csv({ code: 'A1' });
  expect(Object.keys(plain).at(-1)).toBe('batch');
});

test('the codes that the release stored are found as texts', async () => {
  const dataFolder = scratchFolder();
  cpSync(RELEASED_DATA, dataFolder, { recursive: true });
  const station = await startRecorder({ dataFolder });
  await expect.poll(async () => (await station.list()).some(({ code }) => code)).toBe(true);
  const { id, code, texts } = (await station.list()).find((row) => row.code);
  expect(texts).toContainEqual(expect.objectContaining({ text: code }));
  expect(await station.ids({ text: code.slice(1) })).toContain(id);
});
