import { findOnPath } from '../scripts/browser.js';
import { FakeCamera } from '../test/fake-camera.ts';

export function needProgram(program: string, debianPackage: string): void {
  if (!findOnPath(program)) throw new Error(`${program} is missing. Install ${debianPackage}.`);
}

/** Aravis broadcasts, so it runs only where there is nothing but loopback. */
export async function startFakeCamera(description = ''): Promise<FakeCamera> {
  needProgram('arv-fake-gv-camera-0.8', 'aravis-tools and aravis-tools-cli');
  if (!process.env.SIGHTLINE_TEST_ISOLATED)
    throw new Error('Aravis needs a network namespace of its own, and none could be made.');
  const fake = new FakeCamera();
  await fake.start({ description });
  return fake;
}
