import type { OutputOf } from '../../../shared/contract/index.ts';
import { StationError } from '../../../shared/errors.ts';
import type { Settings } from '../../../shared/features.ts';
import { phrase } from '../../../shared/phrase.ts';
import type { Image } from '../image.ts';
import { nextFrame } from './next-frame.ts';
import type { OpenCamera } from './open-camera.ts';
import { snap } from './planner.ts';

/** Where the highlights belong, from 0 to 1: room is left for a brighter part. */
const GOOD = { min: 0.78, aim: 0.85, max: 0.92 };
const MOST_TRIES = 12;
const MOST_FACTOR = 8;
/** Longer exposures suit no moving line, and would make the search crawl. */
const LONGEST_US = 500_000;

/** A clipped image does not tell by how much it is too bright. */
function factorFor(level: number): number {
  return level >= 1 ? 1 / 3 : Math.min(MOST_FACTOR, GOOD.aim / level);
}

/** Tries exposures on the camera, and then gives it back its own settings. */
export async function findExposure(
  camera: OpenCamera,
  measure: (image: Image) => Promise<number>,
  signal: AbortSignal,
): Promise<OutputOf<'cameras.findExposure'>> {
  const own = camera.settings;
  const { features, commands } = await camera.read();
  if (commands.some(({ name }) => name === 'trigger')) camera.expectUnreserved();
  const exposure = features.find(({ name }) => name === 'ExposureTime');
  if (!exposure)
    throw new StationError(
      'conflict',
      phrase('camera.no-exposure', 'This camera has no exposure time to set.'),
    );
  const hasAuto = features.some(({ name }) => name === 'ExposureAuto');
  const limits = { ...exposure, max: Math.min(exposure.max ?? Infinity, LONGEST_US) };

  let trial = own;
  const expectUndisturbed = (): void => {
    if (camera.settings === trial) return;
    throw new StationError(
      'conflict',
      phrase('camera.search-disturbed', 'The settings changed during the search. Try again.'),
    );
  };
  const levelAt = async (exposureUs: number): Promise<number> => {
    expectUndisturbed();
    const manual: Settings = hasAuto ? [['ExposureAuto', 'Off']] : [];
    trial = [...own, ...manual, ['ExposureTime', exposureUs]];
    await camera.tune(trial);
    const frame = await nextFrame(camera, signal);
    const level = await measure(frame.image).finally(() => frame.release());
    expectUndisturbed();
    return level;
  };

  try {
    let exposureUs = Number(snap(limits, exposure.value));
    for (let tries = 1; ; tries++) {
      const level = await levelAt(exposureUs);
      if (level >= GOOD.min && level <= GOOD.max) return { exposureUs, outcome: 'good' };
      const next = Number(snap(limits, Number((exposureUs * factorFor(level)).toPrecision(3))));
      if (next === exposureUs || tries === MOST_TRIES) {
        return { exposureUs, outcome: level < GOOD.min ? 'dark' : 'bright' };
      }
      exposureUs = next;
    }
  } finally {
    if (camera.settings === trial) await camera.tune(own);
  }
}
