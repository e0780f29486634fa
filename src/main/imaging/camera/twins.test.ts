import { expect, test } from 'vitest';
import { FeatureTree } from '../../../shared/features.ts';
import { pfs } from './settings-file/files.fixture.ts';
import { matchScript } from './settings-file/match.ts';
import { previewSettings } from './settings-file/preview.ts';
import { readScript } from './settings-file/read.ts';
import { Tuner } from './tuner.ts';

/** One register under two names, as older Basler cameras have their exposure. */
function cameraWithTwins() {
  let raw = 100;
  const feature = (name, value) => ({ name, title: name, type: 'float', value, selectedBy: [] });
  const features = () => [feature('ExposureTime', raw * 20), feature('ExposureTimeRaw', raw)];
  return {
    tree: features(),
    read: () => ({ features: features(), commands: [] }),
    write(name, value) {
      raw = name === 'ExposureTimeRaw' ? value : value / 20;
    },
  };
}

test.each([
  ['ExposureTimeRaw', 300],
  ['ExposureTime', 6000],
])("%s is not undone by its twin's baseline", async (name, value) => {
  const camera = cameraWithTwins();
  const tuner = new Tuner(camera);
  const held = () => camera.read().features.map((feature) => feature.value);
  expect(await tuner.apply([[name, value]], () => undefined)).toEqual([]);
  expect(held()).toEqual([6000, 300]);
  await tuner.apply([], () => undefined);
  expect(held()).toEqual([2000, 100]);
});

test("a file's raw value takes the place of its twin in the recipe", () => {
  const camera = cameraWithTwins();
  const tree = new FeatureTree(camera.tree);
  const match = matchScript(readScript(Buffer.from(pfs('ExposureTimeRaw 300')), 'a'), tree);
  const now = { tree, held: camera.read().features, settings: [['ExposureTime', 2000]] };
  expect(previewSettings(match, now)).toMatchObject({
    features: { ExposureTimeRaw: 300 },
    unset: ['ExposureTime'],
  });
});
