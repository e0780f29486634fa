import { randomUUID } from 'node:crypto';
import { join } from 'node:path';
import sharp from 'sharp';
import { expect, test } from 'vitest';
import recording from '../../extensions/recording/index.ts';
import results from '../../results/extension.ts';
import { defineExtension, InspectionTool, z } from '../../sdk.ts';
import { startCell } from '../cell.fixture.ts';

const entry = join(import.meta.dirname, 'shade.worker.fixture.ts');
const shades = defineExtension('shades', (station) => {
  const kind = (type, more) => ({
    create: () => ({ type, title: type, description: '', entry, ...more }),
  });
  station.contribute(
    InspectionTool,
    kind('finder', { locates: true, params: z.object({}), measurements: {} }),
  );
  station.contribute(
    InspectionTool,
    kind('shade', {
      teaches: 'many',
      keepsExamples: true,
      params: z.object({ limit: z.number().default(100) }),
      measurements: { score: { title: 'Score' }, count: { title: 'Count', max: 0 } },
    }),
  );
});

/** One grey level is one part, and two are two parts. */
function imageOf(...greys) {
  const data = Buffer.alloc(32, greys[0]).fill(greys.at(-1), 1, 2);
  return { width: 8, height: 4, format: 'Mono8', data };
}

async function startSchool(extensions = []) {
  const tools = {
    finder: { type: 'finder', name: 'Finder' },
    shade: { type: 'shade', name: 'Shade', position: 1 },
  };
  const cell = await startCell(
    { tools, timeout_ms: 30_000 },
    { extensions: [shades, ...extensions] },
  );
  const { deviceId, call } = cell;
  const tool = { deviceId, toolId: 'shade' };
  const upload = async (name, ...greys) => {
    const raw = { width: 8, height: 4, channels: 1 };
    const bytes = greys.length
      ? await sharp(imageOf(...greys).data, { raw })
          .toColourspace('b-w')
          .png()
          .toBuffer()
      : Buffer.from('No image');
    const { id } = await call('transfers.begin', { name, size: bytes.length });
    await call('transfers.write', { id, offset: 0, data: bytes.toString('base64') });
    return id;
  };
  const teach = (from, more) => call('examples.teach', { ...tool, from, ...more });
  return {
    ...cell,
    tool,
    upload,
    teach,
    async teachFiles(files, more) {
      const sent = Object.entries(files).map(([name, greys]) => upload(name, ...greys));
      return teach({ kind: 'uploads', uploads: await Promise.all(sent) }, more);
    },
    names: async () => (await call('examples.list', tool)).map(({ name }) => name),
  };
}

const reasonsIn = ({ skipped }) =>
  Object.fromEntries(skipped.map(({ name, reason }) => [name, reason.text]));

test('many files are one step, and each that cannot be taught is named with its reason', async () => {
  const { call, deviceId, tool, teachFiles, names } = await startSchool();
  await teachFiles({ first: [100] });
  const files = {
    good: [104],
    empty: [0],
    broken: [],
    copy: [104],
    old: [100],
    pair: [102, 150],
    half: [103, 255],
  };
  const report = await teachFiles(files, { step: 'many' });
  expect(report.taught).toEqual(['good', 'pair']);
  expect(reasonsIn(report)).toEqual({
    empty: expect.stringContaining('Nothing is there'),
    broken: expect.stringContaining('broken cannot be read'),
    copy: 'This image has been taught already.',
    old: 'This image has been taught already.',
    half: expect.stringContaining('It is glaring'),
  });
  expect(await names()).toEqual(['first', 'good', 'pair #1', 'pair #2']);
  const odd = (await call('examples.list', tool)).filter(({ isOdd }) => isOdd);
  expect(odd).toMatchObject([{ name: 'pair #2', score: 460 }]);

  await call('examples.forget', { ...tool, keys: [odd[0].key], step: 'odd' });
  expect(await names()).toEqual(['first', 'good', 'pair #1']);
  await expect(call('examples.forget', { ...tool, keys: [odd[0].key] })).rejects.toThrow(
    'no longer',
  );
  for (const step of ['odd', 'many']) await call('draft.undo', { deviceId, step });
  expect(await names()).toEqual(['first']);

  const [last] = await call('examples.list', tool);
  await call('examples.forget', { ...tool, keys: [last.key] });
  expect(await call('files.list', { deviceId })).toEqual([]);
});

test('the next parts are taught, unless it is cancelled or the draft changes meanwhile', async () => {
  const { call, inspect, set, teach, names } = await startSchool();
  const teachNextTwo = async (grey) => {
    const job = randomUUID();
    const ended = teach({ kind: 'parts', count: 2 }, { job }).catch((error) => error);
    const share = async () => (await call('jobs.get', { job }))?.share;
    await expect.poll(share).toBe(0);
    // It has begun to listen once a call that was made after it has been answered.
    await names();
    await inspect(grey);
    await expect.poll(share, { timeout: 10_000 }).toBe(0.5);
    return { job, ended };
  };

  const cancelled = await teachNextTwo(90);
  await call('jobs.cancel', { job: cancelled.job });
  expect(await cancelled.ended).toMatchObject({ code: 'aborted' });
  const overtaken = await teachNextTwo(91);
  await set('tools.shade.limit', 120);
  await inspect(92);
  expect(await overtaken.ended).toMatchObject({ code: 'conflict' });
  expect(await names()).toEqual([]);

  const whole = await teachNextTwo(100);
  await inspect(105);
  expect(await whole.ended).toEqual({ taught: ['100', '105'], skipped: [], left: 0 });
  expect((await inspect(110, 130)).map(({ pass }) => pass)).toEqual([true, false]);
});

test('a recipe that does not run is taught from a collection and from the running camera', async () => {
  const { call, camera, upload } = await startSchool([recording]);
  const devices = [
    { type: 'manual', name: 'Top', params: {} },
    { type: 'inspection', name: 'Next', params: { tools: { shade: { type: 'shade' } } } },
  ];
  await call('recipes.create', { id: 'next', title: 'Next', devices });
  const deviceId = (await call('recipes.get', { id: 'next' })).devices[1].id;
  const teach = (from) => call('examples.teach', { deviceId, toolId: 'shade', from });
  for (const grey of [100, 101, 102])
    await call('collections.add', { name: 'Good', upload: await upload(`${grey}.png`, grey) });

  const newestTwo = { kind: 'source', source: 'collection:Good', count: 2 };
  expect(await teach(newestTwo)).toMatchObject({ taught: { length: 2 }, left: 1 });
  expect(await teach(newestTwo)).toMatchObject({ taught: { length: 1 }, skipped: { length: 2 } });
  await expect(teach({ kind: 'parts', count: 1 })).rejects.toThrow('does not run this draft');
  const shooting = setInterval(() => camera.shoot(110), 10);
  const report = await teach({ kind: 'camera', count: 1 }).finally(() => clearInterval(shooting));
  expect(report.taught).toEqual(['110']);
});

test('known images are scored, the taught among them are told apart, and a bad one is not taught', async () => {
  const { call, deviceId, tool, upload, teach, teachFiles } = await startSchool();
  const known = { seen: [100], fresh: [103, 108], empty: [0], pitted: [130] };
  for (const [name, greys] of Object.entries(known)) {
    await call('inspection.takeSample', { deviceId, upload: await upload(name, ...greys) });
    await call('inspection.mark', { deviceId, label: name === 'pitted' ? 'bad' : 'good' });
  }
  expect(reasonsIn(await teach({ kind: 'held' }))).toEqual({
    pitted: 'This image is marked as known bad.',
  });
  expect(reasonsIn(await teachFiles({ 'the same pit': [130] }))).toEqual({
    'the same pit': 'This image is marked as known bad.',
  });
  await teachFiles({ 'under another name': [100] });
  expect(await call('examples.scores', tool)).toEqual([
    { name: 'pitted', label: 'bad', score: 300, isTaught: false },
    { name: 'empty', label: 'good', score: null, isTaught: false },
    { name: 'fresh', label: 'good', score: 80, isTaught: false },
    { name: 'seen', label: 'good', score: 0, isTaught: true },
  ]);
  await teachFiles({ more: [110] });
  expect((await call('examples.scores', tool)).map(({ score }) => score)).toEqual([
    200,
    null,
    30,
    0,
  ]);
});

test('a false reject adds only the part that was rejected, once', async () => {
  const school = await startSchool([results]);
  const { call, camera, tool, teachFiles, names } = school;
  await teachFiles({ first: [100] });
  camera.show(imageOf(101, 130));
  await expect.poll(() => school.results.length).toBe(1);
  const [{ id, pass }] = school.results;
  expect(pass).toBe(false);
  await expect.poll(async () => (await call('results.get', { id })).hasImage).toBe(true);

  expect(await call('examples.accept', { ...tool, resultId: id })).toEqual({ passes: true });
  expect(await names()).toEqual(['first', `Result ${id} #2`]);
  await expect(call('examples.accept', { ...tool, resultId: id })).rejects.toThrow('already');
  const other = { ...tool, toolId: 'finder', resultId: id };
  await expect(call('examples.accept', other)).rejects.toThrow('Finder keeps no images');
});

test('a tool that is taught for one call names the odd image, and the one that it cannot learn', async () => {
  const { call, upload } = await startSchool();
  const judgeAfter = async (files) =>
    call('inspection.judge', {
      tool: { type: 'shade' },
      teach: await Promise.all(Object.entries(files).map(([name, grey]) => upload(name, grey))),
      upload: await upload('part', 150),
    });
  const { pass, tools } = await judgeAfter({ one: 100, two: 102, pitted: 150 });
  expect(pass).toBe(true);
  expect(tools[0].warnings.map(({ text }) => text)).toEqual([
    expect.stringContaining('pitted is unlike the other taught images, with a score of 480'),
  ]);
  expect((await judgeAfter({ one: 100, two: 102 })).tools[0].warnings).toBeUndefined();
  await expect(judgeAfter({ one: 100, white: 255 })).rejects.toThrow(/^white: .*It is glaring/);
});
