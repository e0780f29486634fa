import { beforeAll, expect, test } from 'vitest';
import {
  boolean,
  describeCamera,
  descriptionFile,
  enumeration,
} from '../../../../../test/descriptions.ts';
import { RESERVATION_MS, reserveFakeCamera } from '../../../../../test/fake-camera.ts';
import { sharedData } from '../../../../../test/outside.ts';
import { CameraFrames } from '../../../sdk.ts';
import { byAddress, start } from './station.fixture.ts';

beforeAll(reserveFakeCamera, RESERVATION_MS);

async function startWith(skip, nodes, features, without = []) {
  using file = descriptionFile(describeCamera(nodes, without));
  const recipes = { a: [byAddress({ Height: 16, ...features })] };
  return await start(skip, { description: file.path }, recipes);
}

/** The fake's Mono16 is a ramp that rises by 256 a pixel, so by 1 if its high byte is the first. */
async function rampStep({ actors }) {
  const next = Promise.withResolvers();
  const stop = actors.subscribe(CameraFrames, ({ image: { data } }) => {
    const row = new Uint16Array(data.buffer, data.byteOffset, 12);
    const steps = Array.from({ length: 11 }, (_, at) => row[at + 1] - row[at]);
    next.resolve(steps.sort((a, b) => a - b)[5]);
  });
  return next.promise.finally(stop);
}

const model = (name) => `<String Name="DeviceModelName"><Value>${name}</Value></String>`;

test.for([
  ['Blackfly BFLY-PGE-31S4M', [1, 1]],
  ['Chameleon3 CM3-U3-31S4M', [256, 1]],
])('Mono16 of a %s is read in the order in which it is sent', async ([name, steps], { skip }) => {
  const nodes = [model(name), boolean('pgrPixelBigEndian', 0)];
  const camera = await startWith(skip, nodes, { PixelFormat: 'Mono16' });
  await camera.runs();
  const before = await rampStep(camera);
  await camera.set({ Height: 16, PixelFormat: 'Mono16', pgrPixelBigEndian: true });
  expect([before, await rampStep(camera)]).toEqual(steps);
});

test.for([
  ['fake-rate-mode.xml', 'AcquisitionFrameRateMode', 'On', 'Off'],
  ['fake-rate-auto.xml', 'AcquisitionFrameRateAuto', 'Off', 'Continuous'],
])('with %s a rate is put in force, and taken back', async ([file, mode, on, off], { skip }) => {
  const description = sharedData(`camera-files/${file}`, skip);
  const recipes = { a: [byAddress({ AcquisitionFrameRate: 10 })], b: [byAddress()] };
  const { runs, fake, activate } = await start(skip, { description }, recipes);
  await runs();
  expect(await fake.control(mode, 'AcquisitionFrameRate')).toMatch(RegExp(`= ${on}\\n.*= 10\\b`));
  await activate('b');
  await runs();
  expect(await fake.control(mode)).toContain(`= ${off}`);
});

const RATE =
  '<Float Name="AcquisitionFrameRate"><pValue>RateInHz</pValue><Min>1</Min><Max>500</Max></Float>';
const NO_SWITCH = ['AcquisitionFrameRateEnable'];

test.for([
  ['AcquisitionFrameRateMode', 'Off', 'On'],
  ['AcquisitionFrameRateAuto', 'Continuous', 'Off'],
])('a rate sets %s, and is warned of while not in force', async ([mode, off, on], { skip }) => {
  const nodes = [RATE, enumeration(mode, [off, on], 0)];
  const rate = { AcquisitionFrameRate: 40 };
  const { runs, fake, set, device, state } = await startWith(skip, nodes, rate, NO_SWITCH);
  await runs();
  expect(await fake.control(mode)).toContain(`= ${on}`);
  expect((await state()).frameIntervalMs).toBe(25);

  await set({ ...rate, [mode]: off });
  expect(device().warnings).toEqual([
    expect.stringMatching(`40 frames/s is not in force.* ${off}`),
  ]);
  await set({ ...rate, ExposureTime: 50_000 });
  expect(device().warnings).toEqual([expect.stringContaining('does not reach 40 frames/s')]);
  await set({});
  await runs();
  expect(await fake.control(mode)).toContain(`= ${off}`);
  // An automatic rate is still told by the camera. One that is switched off is not.
  expect((await state()).frameIntervalMs).toBe(off === 'Off' ? null : 40);
});

test('a mode with no entry On is left alone, and the rate that the camera reaches counts', async ({
  skip,
}) => {
  const nodes = [
    RATE,
    enumeration('AcquisitionFrameRateMode', ['Basic'], 0),
    '<SwissKnife Name="CurrentAcquisitionFrameRate"><Formula>20</Formula></SwissKnife>',
  ];
  const { runs, set, device, state } = await startWith(skip, nodes, { AcquisitionFrameRate: 20 });
  await runs();
  await set({ AcquisitionFrameRate: 40 });
  expect(device().warnings).toEqual([expect.stringContaining('does not reach 40 frames/s')]);
  expect(await state()).toMatchObject({ frameIntervalMs: 50, link: { port: { name: 'lo' } } });
});
