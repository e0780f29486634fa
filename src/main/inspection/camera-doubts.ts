import type { Settings } from '../../shared/features.ts';
import { sameJson } from '../../shared/json.ts';
import { type Phrase, phrase } from '../../shared/phrase.ts';
import { geometryIn, geometryOf, isScaling } from '../imaging/camera/geometry.ts';
import { WRONG_SCALE } from './misfits.ts';
import type { Placing } from './placing.ts';
import { isRescaled, isShifted, movedPoint, type SensorChange } from './sensor-change.ts';

const OTHER_CAMERA = phrase(
  'misfit.other-camera',
  'The inspection now uses another camera, but has kept its scale. Check the millimetres on a part.',
);
const UNCONFIRMED = phrase(
  'misfit.unconfirmed',
  'The camera is not running, so it is not known whether it takes this binning. Check the millimetres on a part once it runs.',
);
const NOT_TAKEN = phrase(
  'misfit.not-taken',
  'The camera has not taken the binning or offset that scale and regions have followed. Give it values that it can take.',
);

const scalingIn = (settings: Settings): Settings => settings.filter(([name]) => isScaling(name));

/** As an edit leaves it that was made while the camera could not be asked. */
function followsWhatWasAsked({ views: [was, is], before, after, change }: Placing): boolean {
  if (!before.scale) return false;
  const asked = { from: geometryOf(was.settings), to: geometryOf(is.settings) };
  const growth = ({ from, to }: SensorChange): number[] => [
    to.x.step / from.x.step,
    to.y.step / from.y.step,
  ];
  const ends = (scale: typeof before.scale | null): unknown => [scale?.from, scale?.to];
  const followed = [before.scale.from, before.scale.to].map((end) => movedPoint(end, asked));
  return (
    isRescaled(asked) &&
    !sameJson(growth(asked), growth(change)) &&
    sameJson(followed, ends(after.scale))
  );
}

/** Why scale and regions may not fit the camera itself. `runs` says that it has been given the new settings. */
export function cameraDoubts(placing: Placing, runs: boolean): Phrase[] {
  const { views, before, after, change, sensor } = placing;
  const [was, is] = views;
  if (was.cameraId !== is.cameraId)
    return after.scale && sameJson(before.scale, after.scale) ? [OTHER_CAMERA] : [];
  if (!sensor)
    return after.scale && !sameJson(scalingIn(was.settings), scalingIn(is.settings))
      ? [UNCONFIRMED]
      : [];
  if (followsWhatWasAsked(placing)) return [WRONG_SCALE];
  const hasMoved = (one: SensorChange): boolean => isRescaled(one) || isShifted(one);
  const actual = runs && geometryIn(sensor);
  return actual && hasMoved(change) && hasMoved({ from: change.to, to: actual }) ? [NOT_TAKEN] : [];
}
