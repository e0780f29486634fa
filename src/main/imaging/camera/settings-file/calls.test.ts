import { beforeAll, expect, onTestFinished, test } from 'vitest';
import {
  COUPLED,
  FakeCamera,
  needAravis,
  RESERVATION_MS,
  reserveFakeCamera,
} from '../../../../../test/fake-camera.ts';
import genicam from '../../../extensions/cameras/genicam/index.ts';
import simulated from '../../../extensions/cameras/simulated/index.ts';
import { startCameras } from '../../station.fixture.ts';
import { pfs } from './files.fixture.ts';

beforeAll(reserveFakeCamera, RESERVATION_MS);

async function start(device) {
  const station = await startCameras([genicam, simulated], { a: [device] });
  const { client } = station;
  const deviceId = station.device().id;
  await station.reaches({ state: 'running' });
  const preview = async (text) => {
    const { id } = await client.call('transfers.begin', { name: 'a.pfs', size: text.length });
    await client.call('transfers.write', { id, offset: 0, data: btoa(text) });
    return client.call('cameras.previewSettings', { deviceId, upload: id });
  };
  return { ...station, preview, save: () => client.call('cameras.exportSettings', { deviceId }) };
}

async function startFake(skip, description, features = {}) {
  needAravis(skip);
  const fake = new FakeCamera();
  onTestFinished(() => fake.kill());
  await fake.start({ description });
  const params = { address: '127.0.0.1', features };
  return { fake, ...(await start({ type: 'genicam-camera', params })) };
}

const causes = ({ skipped }) => Object.fromEntries(skipped.map(({ name, cause }) => [name, cause]));

test("an imported file is what Aravis's own tool reads from the camera", async ({ skip }) => {
  const { fake, preview, edit } = await startFake(skip, COUPLED);
  const found = await preview(
    pfs(
      'Width 320',
      'ReverseX 1',
      'ExposureTimeAbs 8000.0',
      'GainSelector Red',
      'Gain 4',
      'GainSelector Tap1',
      'Gain 9',
      'TriggerSelector FrameStart',
      'TriggerMode On',
      'TriggerSource Software',
      'PixelFormat Mono99',
      'DeviceModelName Other',
      'Sharpness 2',
      'GevSCPSPacketSize 576',
    ),
  );
  expect(found.changes).toContainEqual(
    expect.objectContaining({ name: 'Width', from: 512, to: 320 }),
  );
  expect(found.features).toMatchObject({ ReverseX: true, ExposureTime: 8000, 'Gain[Red]': 4 });
  expect(found.trigger?.text).toMatch(/Now: it runs free. With the file: .* software trigger/);
  expect(causes(found)).toEqual({
    'Gain[Tap1]': 'lacking',
    Sharpness: 'lacking',
    PixelFormat: 'refused',
    DeviceModelName: 'read-only',
    GevSCPSPacketSize: 'link',
  });

  await edit({ features: found.features });
  const names = ['Width', 'ReverseX', 'ExposureTime', 'GainSelector=Red', 'Gain'];
  await expect
    .poll(() => fake.control(...names, 'TriggerSelector=FrameStart', 'TriggerMode'))
    .toMatch(/Width = 320\b.*X = true.*Time = 8000\b.*Gain = 4\b.*TriggerMode = On/s);
});

test.for([
  ["Aravis's description", '', { ExposureTime: 7000, Width: 256 }, 'ExposureTimeAbs\t7000'],
  [
    'selectors and tables',
    COUPLED,
    { BinningHorizontal: 2, ReverseX: true, 'Gain[Blue]': 3, 'LUTValue[Red][3]': 9 },
    'LUTSelector\tRed\nLUTIndex\t3\nLUTValue\t9',
  ],
])('export then import gives the same features: %s', async ([, xml, features, lines], { skip }) => {
  const { save, preview, edit } = await startFake(skip, xml, features);
  const file = await save();
  expect(file).toContain(lines);
  expect(await preview(file)).toMatchObject({ changes: [], skipped: [], trigger: null });

  await edit({ features: {} });
  await expect.poll(save).not.toContain(lines);
  await edit({ features: (await preview(file)).features });
  await expect.poll(save).toBe(file);
});

test('a camera with no selectors takes the usual entry of each, and no other', async () => {
  const { preview } = await start({ type: 'simulated-camera', params: {} });
  const found = await preview(
    pfs(
      'TriggerMode {TriggerSelector=FrameStart} On',
      'TriggerMode {TriggerSelector=FrameBurstStart} Off',
      'Gain {GainSelector=All} 99',
      'BinningHorizontal 1',
      'Width 1224',
      'Height 2048',
    ),
  );
  // The width is as it was, and binning would double it.
  expect(found.features).toEqual({
    TriggerMode: 'On',
    BinningHorizontal: 1,
    Width: 1224,
    Height: 2048,
  });
  expect(found.changes.at(-1).doubt.text).toContain('The limit is now 1024');
  expect(causes(found)).toEqual({ 'TriggerMode[FrameBurstStart]': 'lacking', Gain: 'refused' });
});

test('what an exposure does to the auto exposure is shown, and the other way round', async () => {
  const params = { exposure_auto: 'Continuous' };
  const { preview } = await start({ type: 'simulated-camera', params });
  expect((await preview(pfs('ExposureTime 30'))).changes).toMatchObject([
    { name: 'ExposureTime', to: 30 },
    { name: 'ExposureAuto', from: 'Continuous', to: 'Off' },
  ]);
  const { changes } = await preview(pfs('ExposureAuto Continuous', 'ExposureTime 30'));
  expect(changes).toMatchObject([{ doubt: { key: 'settings-file.governed' } }]);
});
