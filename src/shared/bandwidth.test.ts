import { expect, test } from 'vitest';
import { estimateBandwidth, overloadBy } from './bandwidth.ts';

function camera(more = {}) {
  const held = {
    Width: 2000,
    Height: 1000,
    PixelFormat: 'Mono8',
    AcquisitionFrameRate: 50,
    ...more,
  };
  const features = Object.entries(held).map(([name, value]) => ({ name, value }));
  return { features, waiting: null, link: { bytesPerSecond: 125e6, packetSize: 1500 } };
}

test('the estimate counts the bits on the link and each packet’s overhead', () => {
  expect(estimateBandwidth(camera()).used).toBeCloseTo((100e6 * 1538) / 1464);
  expect(estimateBandwidth(camera({ PixelFormat: 'Mono12p' })).used).toBeCloseTo(
    (150e6 * 1538) / 1464,
  );
  expect(estimateBandwidth(camera({ ExposureTime: 100_000 })).used).toBeCloseTo(
    (20e6 * 1538) / 1464,
  );
  expect(estimateBandwidth({ ...camera(), waiting: 'trigger' }).used).toBeNull();
});

test('a change into an overload is caught, and one that eases it is not', () => {
  expect(overloadBy(camera(), { AcquisitionFrameRate: 53 })).toBeNull();
  expect(overloadBy(camera(), { AcquisitionFrameRate: 54 })).not.toBeNull();
  expect(overloadBy(camera({ BinningHorizontal: 2 }), { BinningHorizontal: 1 })).not.toBeNull();
  expect(overloadBy(camera({ PixelFormat: 'RGB8' }), { PixelFormat: 'Mono16' })).toBeNull();
});

test('a change is caught that overloads a port only together with the other cameras', () => {
  const among = (bytesPerSecond) => {
    const alone = camera({ AcquisitionFrameRate: 20 });
    const port = { name: 'eth0', bytesPerSecond };
    return { ...alone, link: { ...alone.link, port, usedByOthers: 60e6 } };
  };
  expect(overloadBy(among(125e6), { AcquisitionFrameRate: 24 })).toBeNull();
  expect(overloadBy(among(125e6), { AcquisitionFrameRate: 26 })).toMatchObject({ port: 'eth0' });
  expect(overloadBy(among(1250e6), { AcquisitionFrameRate: 26 })).toBeNull();
  expect(overloadBy(among(100e6), { AcquisitionFrameRate: 19 })).toBeNull();
  expect(overloadBy(among(100e6), { Gain: 3 })).toBeNull();
});

test('a rate that is switched off does not count, and one that the camera reaches does', () => {
  expect(estimateBandwidth({ ...camera(), frameIntervalMs: null }).used).toBeNull();
  const reached = estimateBandwidth(camera({ ResultingFrameRate: 25 }));
  expect(reached.used).toBeCloseTo(estimateBandwidth(camera()).used / 2);
});
