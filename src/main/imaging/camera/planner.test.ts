import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Params, wantedFeatures } from '../../extensions/cameras/simulated/params.ts';
import { afterWrite, featuresOf, powerOn } from '../../extensions/cameras/simulated/registers.ts';
import { planWrites, snap } from './planner.ts';
import { Tuner } from './tuner.ts';

/** The simulated camera's registers, which refuse whatever a real camera would. */
function strictCamera() {
  let held = powerOn;
  let streaming = false;
  const writes = [];
  const connection = {
    read: () => ({ features: featuresOf(held) }),
    write(name, value) {
      writes.push(name);
      held = afterWrite(held, { name, value, streaming });
    },
    startStream: () => {
      streaming = true;
    },
    stopStream: () => {
      streaming = false;
    },
  };
  const tuner = new Tuner(connection);
  return async (wanted) => {
    const shortfalls = await tuner.apply(Object.entries(wanted), () => undefined);
    const warnings = shortfalls.map(({ text }) => text);
    await tuner.stream();
    // A locked feature has no say in the image, and is written when its lock lifts.
    const features = featuresOf(held).map(({ name, value, locked }) => [name, locked ?? value]);
    return { features, warnings, writes: writes.splice(0) };
  };
}

const pixels = fc.oneof(fc.integer({ min: 0, max: 2600 }), fc.integer({ min: 0, max: 700 }));
const recipe = fc.record(
  {
    PixelFormat: fc.constantFrom('Mono8', 'Mono16', 'Bayer'),
    BinningHorizontal: fc.constantFrom(1, 2),
    Width: pixels,
    Height: pixels,
    OffsetX: pixels,
    OffsetY: pixels,
    ExposureAuto: fc.constantFrom('Off', 'Continuous'),
    ExposureTime: fc.integer({ min: 1, max: 300_000 }),
    Gain: fc.double({ min: 0, max: 30, noNaN: true }),
    TriggerMode: fc.constantFrom('Off', 'On'),
    AcquisitionFrameRate: fc.double({ min: 0, max: 250, noNaN: true }),
  },
  { requiredKeys: [] },
);

test('any recipes and then B end as a cold B does, with no write refused', async () => {
  await fc.assert(
    fc.asyncProperty(
      fc.array(recipe, { minLength: 1, maxLength: 3 }),
      recipe,
      async (earlier, b) => {
        const apply = strictCamera();
        for (const a of earlier) await apply(a);
        const { features, warnings } = await apply(b);
        const cold = await strictCamera()(b);
        expect({ features, warnings }).toEqual({
          features: cold.features,
          warnings: cold.warnings,
        });
        expect(warnings.join()).not.toContain('refused');
      },
    ),
    { numRuns: 500 },
  );
});

test('a change of gain writes the gain alone, whatever the region', async () => {
  const apply = strictCamera();
  const params = Params.parse({ width: 400, offset_x: 800, exposure_us: 1234 });
  await apply(wantedFeatures(params));
  expect((await apply(wantedFeatures({ ...params, gain_db: 3 }))).writes).toEqual(['Gain']);
});

test('auto goes off before the value is written, and an offset makes room for the width', () => {
  const held = featuresOf({ ...powerOn, ExposureAuto: 'Continuous', Width: 400, OffsetX: 2000 });
  const wanted = { ExposureTime: 500, OffsetX: 100, Width: 1000, ExposureAuto: 'Off', Gain: 0 };
  expect(planWrites(held, wanted).map(({ name, value }) => `${name}=${value}`)).toEqual([
    'OffsetX=0',
    'ExposureAuto=Off',
    'Width=1000',
    'OffsetX=100',
    'ExposureTime=500',
  ]);
});

test.each([
  [{ min: 3, max: 100, step: 8 }, 20, 19],
  [{ min: 3, max: 97, step: 8 }, 500, 91],
  [{ min: 3, max: 100, step: 8 }, -5, 3],
  [{ min: 0, max: 1, step: 0.1 }, 0.29, 0.3],
  [{ min: 0, max: 1 }, 0.29, 0.29],
])('within %j, %d snaps to %d', (limits, value, snapped) => {
  expect(snap({ type: 'float', value: 0, ...limits }, value)).toBe(snapped);
});
