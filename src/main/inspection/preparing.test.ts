import { expect, test } from 'vitest';
import { upload } from '../../../test/transfers.ts';
import { Codecs } from '../imaging/codecs/codecs.ts';
import { Frames } from '../imaging/frame.ts';
import { Newest } from '../imaging/live/newest.ts';
import { defineExtension, z } from '../sdk.ts';
import { lamp, startCell } from './cell.fixture.ts';
import { GetNewestFrame } from './device.ts';
import { Runners } from './judge.ts';
import { MOST_SAMPLES } from './samples.ts';

const camera = (params = {}) => ({ type: 'manual', params });
const check = {
  type: 'inspection',
  name: 'Check',
  params: { timeout_ms: 60_000, tools: { lamp } },
};

/** A cell that judges every frame by the recipe `part`, with short ways to the inspection of `next`. */
async function cellWithNext(next = [camera(), check]) {
  const cell = await startCell({ timeout_ms: 60_000 }, { others: { next } });
  const { devices } = await cell.call('recipes.get', { id: 'next' });
  const onNext = (name, input = {}) => cell.call(name, { deviceId: devices[1].id, ...input });
  const codecs = await cell.services.get(Codecs);
  return {
    ...cell,
    devices,
    onNext,
    async drop(grey, width = 100) {
      const data = new Uint8Array(width * 40).fill(grey);
      const png = await codecs.encodePng({ width, height: 40, format: 'Mono8', data });
      const id = await upload(cell.call, Buffer.from(png), `${grey}.png`);
      await onNext('inspection.takeSample', { upload: id });
    },
  };
}

const verdicts = (results) => results.map(({ pass, revision, draft }) => [pass, revision, draft]);

test('the line notices nothing while another recipe is set up, checked and committed', async () => {
  const cell = await cellWithNext();
  const { onNext } = cell;
  await cell.inspect(150);
  const { line } = await cell.services.get(Runners);
  let lineJobs = 0;
  for (const method of ['run', 'warmUp']) {
    const original = line[method].bind(line);
    line[method] = (...given) => {
      lineJobs++;
      return original(...given);
    };
  }
  const asItRuns = async () => [await cell.status(), cell.camera.hosts.length, await cell.state()];
  const before = await asItRuns();

  await onNext('inspection.takeSample');
  expect(await onNext('inspection.sample')).toMatchObject({ name: '150', outcome: { pass: true } });
  await cell.drop(60);
  await onNext('inspection.mark', { label: 'good' });
  await cell.edit({ Gain: 7 }, cell.devices[0].id);
  const look = { path: ['tools', 'look'], value: { type: 'difference', position: 1 } };
  await onNext('draft.editDevice', { changes: [look] });
  await onNext('inspection.teach', { toolId: 'look' });
  await cell.inspect(150);
  const wrong = async () =>
    (await cell.call('inspection.check', { change: { kind: 'draft', id: 'next' } })).wrong.length;
  expect(await wrong()).toBe(1);
  const limit = { path: ['tools', 'lamp', 'limits', 'mean', 'min'], value: 50 };
  await onNext('draft.editDevice', { changes: [limit] });
  expect(await onNext('inspection.sample')).toMatchObject({
    name: '60.png',
    taught: ['look'],
    outcome: { pass: true },
  });
  expect(await wrong()).toBe(0);
  expect(await onNext('inspection.images')).toMatchObject({
    images: [{ name: '60.png', known: 'good', thumbnail: expect.any(String) }],
    hasMore: false,
  });
  await cell.call('draft.commit', { id: 'next' });
  await cell.inspect(60);

  expect(await asItRuns()).toEqual(before);
  expect(lineJobs).toBe(2);
  expect(verdicts(cell.results)).toEqual([
    [true, 1, false],
    [true, 1, false],
    [false, 1, false],
  ]);
});

test('parts are judged by the revision while changes are held back, and by these from their commit', async () => {
  const cell = await startCell({ timeout_ms: 60_000 });
  const { deviceId } = cell;
  const gain = async () => (await cell.state()).features.find(({ name }) => name === 'Gain').value;
  await cell.call('draft.holdBack', { id: 'part', heldBack: true });
  await cell.inspect(60);
  const before = [cell.actors.statuses(), await gain()];
  await cell.call('inspection.takeSample', { deviceId });
  await cell.set('tools.lamp.limits.mean.min', 50);
  await cell.set('tools.look', { type: 'difference', position: 1 });
  await cell.call('inspection.teach', { deviceId, toolId: 'look' });
  await cell.edit({ Gain: 7 });
  expect((await cell.call('inspection.sample', { deviceId })).outcome.pass).toBe(true);
  await cell.inspect(60, 150);
  expect([cell.actors.statuses(), await gain()]).toEqual(before);

  await cell.call('draft.commit', { id: 'part' });
  await cell.inspect(60, 150);
  expect(await gain()).toBe(7);
  expect(verdicts(cell.results)).toEqual([
    [false, 1, false],
    [false, 1, false],
    [true, 1, false],
    [true, 2, false],
    [false, 2, false],
  ]);
});

/** A held-back draft that lets dark parts pass, and adds a device that starts or refuses when the test says so. */
async function cellWithSlowDraft() {
  const [starting, answer] = [Promise.withResolvers(), Promise.withResolvers()];
  const start = async () => {
    starting.resolve();
    await answer.promise;
    return [];
  };
  const slow = defineExtension('slow', (station) =>
    station.device({ type: 'slow', params: z.object({}), start }),
  );
  const cell = await startCell({ timeout_ms: 60_000 }, { extensions: [slow] });
  await cell.call('draft.holdBack', { id: 'part', heldBack: true });
  await cell.set('tools.lamp.limits.mean.min', 50);
  await cell.call('draft.addDevice', { id: 'part', type: 'slow', name: 'Slow' });
  /** Resolves once the inspection has taken the draft, while the slow device has not. */
  const halfway = async () => {
    await starting.promise;
    await cell.state();
    await cell.actors.ask(GetNewestFrame, null, { deviceId: cell.deviceId }).catch(() => null);
  };
  return { ...cell, halfway, answer };
}

test.for([
  ['draft.commit', {}],
  ['draft.holdBack', { heldBack: false }],
  ['recipes.activate', { draft: 'commit' }],
])('held-back changes judge no part while %s may yet be refused', async ([call, input]) => {
  const cell = await cellWithSlowDraft();
  const change = cell.call(call, { id: 'part', ...input });
  await cell.halfway();
  await cell.inspect(60, 150);
  cell.answer.reject(new Error('Not today'));
  await expect(change).rejects.toThrow('Not today');
  await cell.inspect(60);
  expect(verdicts(cell.results)).toEqual([
    [false, 1, false],
    [true, 1, false],
    [false, 1, false],
  ]);
});

test('a part is rejected while its camera takes held-back settings', async () => {
  const cell = await cellWithSlowDraft();
  await cell.edit({ Gain: 7 });
  const commit = cell.call('draft.commit', { id: 'part' });
  await cell.halfway();
  const [during] = await cell.inspect(150);
  cell.answer.resolve();
  await commit;
  expect(during).toMatchObject({ pass: false, reason: 'The camera was taking new settings' });
  expect(verdicts(await cell.inspect(60))).toEqual([[true, 2, false]]);
});

test('an image to set up on does not wait for the helpers that serve the line', async () => {
  const never = () => new Promise(() => undefined);
  const busy = defineExtension('busy', (station) =>
    station.replace(Codecs, { create: () => ({ decode: never, encodePng: never }) }),
  );
  const { call, deviceId } = await startCell({}, { extensions: [busy] });
  const file = await upload(call, Buffer.from('P5 2 1 255 xx'), 'grey.pgm');
  await call('inspection.takeSample', { deviceId, upload: file });
  await call('inspection.mark', { deviceId, label: 'good' });
  expect(await call('inspection.sample', { deviceId })).toMatchObject({ known: 'good' });
});

test('the held image stays on show through switches, and the station keeps only so many', async () => {
  const cell = await cellWithNext([camera(), ...Array(MOST_SAMPLES + 1).fill(check)]);
  const [newest, frames] = [await cell.services.get(Newest), await cell.services.get(Frames)];
  const [first, ...others] = cell.devices.slice(1).map(({ id }) => id);
  await cell.drop(150);
  await cell.activate('other');
  expect(newest.of(first).frame.label).toBe('150.png');

  await cell.onNext('inspection.mark', { label: 'good' });
  const { image } = await cell.onNext('inspection.sample');
  for (const deviceId of others) await cell.call('inspection.takeSample', { deviceId, image });
  expect([await cell.onNext('inspection.sample'), newest.of(first)]).toEqual([null, undefined]);
  expect(frames.inUse).toBe(MOST_SAMPLES);
});

test('stored settings tell whether an image fits a camera that does not run', async () => {
  const cell = await cellWithNext([camera({ Width: 100, Height: 40 }), check]);
  const fit = async () => {
    const { outdated, warning } = await cell.onNext('inspection.sample');
    return [outdated, warning?.text];
  };
  await cell.drop(150, 50);
  expect(await fit()).toEqual([false, expect.stringContaining('has 50 × 40 pixels')]);
  await cell.drop(150);
  await cell.edit({ OffsetX: 8 }, cell.devices[0].id);
  expect(await fit()).toEqual([true, undefined]);
  await expect(cell.onNext('inspection.teach', { toolId: 'lamp' })).rejects.toThrow(
    'another binning',
  );
  await cell.drop(150);
  expect(await fit()).toEqual([false, undefined]);
  // The running camera has no such offset.
  await cell.inspect(150);
  await cell.onNext('inspection.takeSample');
  expect((await fit())[0]).toBe(true);
});

test('an image that cannot be had is refused with the cause, and the held one stays', async () => {
  const cell = await cellWithNext();
  const take = (input) => cell.onNext('inspection.takeSample', input);
  await cell.drop(150);
  await expect(take()).rejects.toThrow('has no image yet');
  await expect(take({ camera: cell.devices[0].id })).rejects.toThrow('is not running');
  await expect(take({ deviceId: cell.devices[0].id })).rejects.toThrow('is no inspection');
  const notes = await upload(cell.call, Buffer.from('no image'), 'notes.png');
  await expect(take({ upload: notes })).rejects.toThrow('notes.png cannot be read');
  await expect(take({ upload: notes, image: 'result:1' })).rejects.toThrow('only one');
  await cell.call('draft.addDevice', { id: 'part', name: 'Side', ...camera({ serial: 'B' }) });
  await expect(take()).rejects.toThrow('Several cameras');
  expect((await cell.onNext('inspection.sample')).name).toBe('150.png');
});
