import { onTestFinished } from 'vitest';
import { FakeCamera, needAravis } from '../../../../../test/fake-camera.ts';
import { startCameras } from '../../../imaging/station.fixture.ts';
import genicam from './index.ts';

export const byAddress = (features = {}) => ({
  type: 'genicam-camera',
  params: { address: '127.0.0.1', features },
});

export async function start(skip, fakeOptions, recipes, options = {}) {
  needAravis(skip);
  const fake = new FakeCamera();
  onTestFinished(() => fake.kill());
  await fake.start(fakeOptions);
  return { fake, ...(await attach(recipes, options)) };
}

export async function attach(recipes, options = {}) {
  const station = await startCameras([genicam], recipes, options);
  const ask = (name, input = {}) =>
    station.client.call(name, { deviceId: station.device().id, ...input });
  const feature = async (name) => (await ask('cameras.features', { names: name }))[0];
  return {
    ...station,
    ask,
    feature,
    held: async (name) => (await feature(name))?.value,
    set: (features) => station.edit({ features }),
    runs: () => station.reaches({ state: 'running', warnings: [] }),
  };
}
