import { expect, test } from 'vitest';
import { FeatureTree } from '../../../../shared/features.ts';
import { pfs } from './files.fixture.ts';
import { matchScript } from './match.ts';
import { previewSettings } from './preview.ts';
import { readScript } from './read.ts';

const TYPES = { number: 'float', boolean: 'boolean', string: 'enumeration' };

/** Of a camera that holds these values, and has no selectors. */
function preview(lines, values, { settings = [], requires = undefined, locked = undefined } = {}) {
  const held = Object.entries(values).map(([name, value]) => {
    return {
      name,
      title: name,
      type: TYPES[typeof value],
      value,
      selectedBy: [],
      requires,
      locked,
    };
  });
  const tree = new FeatureTree(
    held.map((node) => (node.name === 'AcquisitionFrameRate' ? node : { ...node, requires: {} })),
  );
  const script = readScript(Buffer.from(pfs(...lines)), 'a.pfs');
  return previewSettings(matchScript(script, tree), { tree, held, settings });
}

test('what the camera still holds from the viewer goes into the recipe, since a power cut ends it', () => {
  const [lines, values] = [['Gamma 0.7', 'ReverseX 1'], { Gamma: 0.7, ReverseX: true }];
  expect(preview(lines, values)).toMatchObject({ changes: [], unchanged: 2, features: values });
  expect(preview(lines, values, { settings: Object.entries(values) }).features).toEqual({});
});

test("the first region and the sensor's binning are those of a camera that has no others", () => {
  const lines = [
    'Width {RegionSelector=Region0} 640',
    'Width {RegionSelector=Region1} 64',
    'BinningHorizontal {BinningSelector=Sensor} 2',
  ];
  const found = preview(lines, { Width: 512, BinningHorizontal: 1 });
  expect(found.features).toEqual({ Width: 640, BinningHorizontal: 2 });
  expect(found.skipped).toMatchObject([{ name: 'Width[Region1]', cause: 'lacking' }]);
});

test.for([
  ['AcquisitionFrameRateEnable', true, false, '0'],
  ['AcquisitionFrameRateMode', 'On', 'Off', 'Off'],
])('a rate that the file switches off by %s is kept from the recipe', ([name, on, off, text]) => {
  const found = preview(
    ['AcquisitionFrameRate 409.5', `${name} ${text}`],
    { AcquisitionFrameRate: 25, [name]: on },
    { settings: [['AcquisitionFrameRate', 25]], requires: { [name]: on } },
  );
  expect(found.features).toEqual({ [name]: off });
  expect(found.unset).toEqual(['AcquisitionFrameRate']);
  expect(found.skipped).toMatchObject([{ name: 'AcquisitionFrameRate', cause: 'idle' }]);
});

test('a change of a locked feature is not promised', () => {
  const { changes } = preview(['Gamma 0.7'], { Gamma: 1 }, { locked: 'The camera has locked it.' });
  expect(changes).toMatchObject([{ name: 'Gamma', doubt: { key: 'settings-file.locked' } }]);
});
