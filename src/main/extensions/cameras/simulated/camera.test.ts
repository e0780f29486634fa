import { expect, test } from 'vitest';
import { Dispatcher } from '../../../core/calls/dispatcher.ts';
import { startCameras } from '../../../imaging/station.fixture.ts';
import { Codecs } from '../../../sdk.ts';
import simulatedCamera from './index.ts';

const region = { width: 200, height: 100, offset_x: 500, offset_y: 200 };
const start = (params) =>
  startCameras([simulatedCamera], {
    a: [{ type: 'simulated-camera', params: { ...region, ...params } }],
  });
const feature = (state, name) => state.features.find((candidate) => candidate.name === name);
const mean = ({ data }) => data.reduce((sum, value) => sum + value, 0) / data.length;

test('edits show in the very next frame, without a restart', async () => {
  const { nextFrame, edit, device, services } = await start({ exposure_us: 20 });
  expect(mean(await nextFrame())).toBeLessThan(3);
  await edit({ exposure_us: 8000 });
  expect(mean(await nextFrame())).toBeGreaterThan(20);
  await edit({ width: 301, pixel_format: 'Mono16' });
  expect(await nextFrame()).toMatchObject({ width: 300, height: 100, format: 'Mono16' });
  expect(device()).toMatchObject({ state: 'running', restarts: 0, warnings: [] });
  const dispatcher = await services.get(Dispatcher);
  const caller = { role: 'viewer' };
  const png = await dispatcher.call('cameras.snapshot', { deviceId: device().id }, caller);
  const codecs = await services.get(Codecs);
  expect(await codecs.decode(png)).toMatchObject({ width: 300, format: 'Mono16' });
});

test('a long exposure limits the frame rate, which returns with a short one', async () => {
  const { edit, state, device, nextFrame } = await start({ frame_rate: 50 });
  await nextFrame();
  await edit({ exposure_us: 100_000 });
  expect(feature(await state(), 'AcquisitionFrameRate')).toMatchObject({ value: 10, max: 10 });
  expect(device().warnings).toEqual([expect.stringContaining('Frame rate is 10 frames/s, not 50')]);
  await edit({ exposure_us: 1000 });
  expect(await state()).toMatchObject({ frameIntervalMs: 20 });
  expect(device().warnings).toEqual([]);
});

test('in trigger mode it runs at once, and gives one new part for each trigger', async () => {
  const { reaches, state, command, frames, edit } = await start({ trigger_mode: 'On' });
  await reaches({ state: 'running', warnings: [] });
  expect(await state()).toMatchObject({ waiting: 'trigger', commands: [{ name: 'trigger' }] });
  expect(feature(await state(), 'AcquisitionFrameRate').locked).toContain('trigger');
  expect(frames).toEqual([]);
  await Promise.all([command('trigger'), command('trigger'), command('trigger')]);
  await edit({ gain_db: 1 });
  await expect.poll(() => frames.map(({ label }) => label)).toEqual(['Part 1', 'Part 2', 'Part 3']);
  await edit({ trigger_mode: 'Off' });
  await expect(command('trigger')).rejects.toThrow('no command "trigger" now');
});

test('auto exposure locks the exposure and finds one, and the set one returns after it', async () => {
  const { edit, state } = await start({ exposure_us: 100, exposure_auto: 'Continuous' });
  const exposure = async () => feature(await state(), 'ExposureTime');
  await expect.poll(async () => (await exposure())?.locked).toContain('Auto exposure');
  await edit({ gain_db: 24 });
  await expect.poll(async () => (await exposure()).value).toSatisfy((us) => us > 100 && us < 1000);
  await edit({ exposure_auto: 'Off' });
  expect(await exposure()).toMatchObject({ value: 100 });
});

test.each([
  [{ exposure_us: 20 }, 'good'],
  [{ exposure_us: 200_000, trigger_mode: 'On' }, 'good'],
  [{ exposure_us: 20, gain_db: 24, exposure_auto: 'Continuous' }, 'good'],
])(
  'from %j one call finds an exposure that is %s, and changes nothing',
  async (params, outcome) => {
    const { client, device, reaches, state, status, edit, nextFrame } = await start({
      ...params,
      lighting: 'backlight',
      // A passing part can cover a narrow region, but never the whole width.
      offset_x: 0,
      width: 1224,
    });
    await reaches({ state: 'running' });
    const found = await client.call('cameras.findExposure', { deviceId: device().id });
    expect(found.outcome).toBe(outcome);
    expect(feature(await state(), 'ExposureAuto').value).toBe(params.exposure_auto ?? 'Off');
    expect((await status()).activeRecipe.hasDraft).toBe(false);
    await edit({ exposure_us: found.exposureUs, exposure_auto: 'Off', trigger_mode: 'Off' });
    const { data } = await nextFrame();
    expect(data.toSorted()[Math.floor(data.length * 0.99)]).toSatisfy(
      (level) => level > 180 && level < 250,
    );
  },
);
