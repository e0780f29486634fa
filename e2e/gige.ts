import {
  COUPLED,
  FakeCamera,
  needAravis,
  RESERVATION_MS,
  reserveFakeCamera,
} from '../test/fake-camera.ts';

/** A fixture: Aravis's fake camera, running. Test files take turns at its port. */
export const fakeCamera = [
  // biome-ignore lint/correctness/noEmptyPattern: Playwright reads a fixture's needs from this pattern
  async ({}, use, testInfo) => {
    needAravis((reason) => testInfo.skip(true, reason));
    const giveBack = await reserveFakeCamera();
    const fake = new FakeCamera();
    try {
      await fake.start({ description: COUPLED });
      await use(fake);
    } finally {
      await fake.kill();
      giveBack();
    }
  },
  { timeout: RESERVATION_MS },
];
