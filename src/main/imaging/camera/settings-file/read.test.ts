import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { sharedData } from '../../../../../test/outside.ts';
import { FeatureName } from '../../../../shared/contract/cameras.ts';
import { StationError } from '../../../../shared/errors.ts';
import { pfs } from './files.fixture.ts';
import { listSettings } from './list.ts';
import { readScript } from './read.ts';

const list = (content) => listSettings(readScript(Buffer.from(content), 'a.pfs'));
const causes = ({ skipped }) => Object.fromEntries(skipped.map(({ name, cause }) => [name, cause]));
const vimba = (inner) =>
  `<?xml version="1.0"?>\n<ModuleSettings><CameraInfo><RemoteDevice>\n${inner}\n</RemoteDevice></CameraInfo></ModuleSettings>`;

test.for([
  [
    'basler-usb.pfs',
    {
      ExposureTime: 2000,
      'TriggerMode[FrameStart]': 'On',
      'TriggerMode[FrameBurstStart]': 'Off',
      'BalanceRatio[Blue]': 2.62354,
      'ColorTransformationValue[RGBtoRGB][Gain21]': -1,
      TestImageSelector: 'Off',
      Gamma: 1,
      ShutterMode: 'Global',
      ChunkModeActive: 0,
      UserOutputValueAll: 0,
    },
    { LUTValueAll: 'table', DeviceLinkThroughputLimit: 'link' },
  ],
  [
    'basler-gige.pfs',
    {
      'GainRaw[All]': 100,
      GammaSelector: 'User',
      Gamma: 1,
      'TriggerSource[AcquisitionStart]': 'Line2',
      'MinOutPulseWidthRaw[Out1]': 0,
      'RemoveLimits[Gain]': 0,
      AcquisitionFrameRateAbs: 409.5,
    },
    { GevSCPSPacketSize: 'link' },
  ],
  [
    'hikrobot.ini',
    { 'StrobeLineDelay[Line1]': 0, GammaSelector: 'User' },
    { LUTValueAll: 'table' },
  ],
  [
    'vimba-x.xml',
    { ExposureTimeAbs: 1456, 'TriggerSource[FrameStart]': 'FixedRate', ReverseX: false },
    { GevSCPSPacketSize: 'link', DeviceTemperature: 'read-only', WidthMax: 'read-only' },
  ],
])('the real file %s is read', ([file, features, skipped], { skip }) => {
  const found = list(readFileSync(sharedData(`camera-files/${file}`, skip)));
  expect(found.features).toMatchObject(features);
  expect(causes(found)).toMatchObject(skipped);
  const strays = /^(Gev|GVSP|LUTIndex|(?!Gamma|TestImage).*Selector)/;
  expect(Object.keys(found.features).filter((name) => strays.test(name))).toEqual([]);
});

test('a selector holds for the lines after it, and selectors may stand inline', () => {
  const file = pfs(
    'TriggerSelector FrameStart',
    'TriggerMode On',
    'ExposureTime 1e+006',
    'TriggerSource Line1',
    'LightSourceSelector Daylight',
    'GainRaw {GainSelector=All} 0x10',
    'LUTValue {LUTSelector=Red LUTIndex=3} 9',
  );
  expect(list(file).features).toEqual({
    'TriggerMode[FrameStart]': 'On',
    ExposureTime: 1_000_000,
    'TriggerSource[FrameStart]': 'Line1',
    LightSourceSelector: 'Daylight',
    'GainRaw[All]': 16,
    'LUTValue[Red][3]': 9,
  });
});

test("Galaxy's lines before the header, a table of pairs and start-up settings are left out", () => {
  const table = Array.from({ length: 1024 }, (_, at) => [`LUTIndex ${at}`, `LUTValue ${at}`]);
  const body = pfs('Width 1920 ', 'LUTSelector Luminance', ...table.flat(), 'UserSetDefault A');
  const found = list(`</------->\nModel\tMER2\n</------->\n${body}`.replaceAll('\n', '\r\n'));
  expect(found.features).toEqual({ Width: 1920 });
  expect(causes(found)).toEqual({ LUTValue: 'table', UserSetDefault: 'start-up' });
});

test.for([
  ['', 'is empty'],
  ['<?xml version="1.0"?><opencv_storage/>', 'is not a file of camera settings'],
  ['\x89PNG\0\0', 'is not a text file'],
  [pfs(), 'holds no feature'],
  [pfs('Width 1920').slice(0, -3), 'cut off: it ends in the middle of line 4'],
  [pfs('Width', 'Height 2'), 'line 4, is not a feature'],
  [pfs('Gain {GainSelector} 2'), 'line 4, is not a feature'],
  [pfs('Gain 2,5'), 'line 4: write 2,5 with a decimal point'],
  ['# {4709CB3C-7322-4460-84C3-DA11DDA09939}\n', 'several cameras or user sets'],
  [vimba('</RemoteDevice><RemoteDevice>'), 'several cameras or user sets'],
  [vimba('<Feature Name="Gain"/>'), '"Gain" has no proper name or value'],
  [vimba('<Feature Name="Gain" Value="1"/>').slice(0, -9), 'its XML breaks at line 4'],
])('a wrong or cut file is refused: %#', ([content, message]) => {
  expect(() => list(content)).toThrow(message);
});

const settings = fc
  .uniqueArray(
    fc.record({
      name: fc.constantFrom('Gain', 'Width', 'Gamma', 'LineInverter', 'PulseWidth', 'Sharpness'),
      selector: fc.constantFrom('', 'LineSelector', 'GainSelector', 'ZoneSelector'),
      values: fc.array(
        fc.integer().map((n) => n / 8),
        { minLength: 2, maxLength: 4 },
      ),
    }),
    { selector: ({ name }) => name, minLength: 1 },
  )
  .filter((all) =>
    all.every(
      ({ name, selector }) => !/^(Gain|Line)/.test(name) || selector.startsWith(name.slice(0, 4)),
    ),
  );

/** The same settings in each way of writing them, and what they mean. */
function filesOf(all) {
  const [script, inline, xml, features] = [[], [], [], {}];
  for (const { name, selector, values } of all) {
    for (const [at, value] of (selector ? values : values.slice(0, 1)).entries()) {
      const feature = `<Feature Name="${name}" Value="${value}" Type="Float"/>`;
      const group = `<SelectorGroup Name="${selector}" Value="E${at}">${feature}</SelectorGroup>`;
      if (selector) script.push(`${selector} E${at}`);
      script.push(`${name} ${value}`);
      inline.push(selector ? `${name} {${selector}=E${at}} ${value}` : `${name} ${value}`);
      xml.push(selector ? group : feature);
      features[selector ? `${name}[E${at}]` : name] = value;
    }
    if (selector) script.push(`${selector} E0`);
  }
  return { files: [pfs(...script), pfs(...inline), vimba(xml.join('\n'))], features };
}

test('a script, inline selectors and XML give the same features, in any encoding', () => {
  fc.assert(
    fc.property(settings, fc.constantFrom('utf8', 'utf16le'), (all, encoding) => {
      const { files, features } = filesOf(all);
      for (const file of files)
        expect(list(Buffer.from(`\ufeff${file}`, encoding)).features).toEqual(features);
    }),
  );
});

test('a cut file is refused or gives no value that the whole one lacks', () => {
  fc.assert(
    fc.property(settings, fc.nat(), (all, cut) => {
      const { files, features } = filesOf(all);
      for (const file of files) {
        const found = listOrRefuse(file.slice(0, cut % file.length));
        expect(Object.values(features)).toEqual(expect.arrayContaining(Object.values(found)));
      }
    }),
  );
});

test('a damaged file is refused with a message, or gives names that a recipe takes', () => {
  fc.assert(
    fc.property(settings, fc.nat(), fc.string({ maxLength: 3 }), (all, place, damage) => {
      for (const file of filesOf(all).files) {
        const at = place % file.length;
        const found = listOrRefuse(file.slice(0, at) + damage + file.slice(at + 1));
        expect(Object.keys(found).filter((name) => !FeatureName.safeParse(name).success)).toEqual(
          [],
        );
      }
    }),
  );
});

function listOrRefuse(content) {
  try {
    return list(content).features;
  } catch (error) {
    if (error instanceof StationError && error.message.startsWith('a.pfs')) return {};
    throw error;
  }
}
