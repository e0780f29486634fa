import type {
  FeatureValue,
  SettingChange,
  SettingsPreview,
} from '../../../../shared/contract/cameras.ts';
import { type FeatureTree, type Settings, splitName } from '../../../../shared/features.ts';
import { type Phrase, phrase } from '../../../../shared/phrase.ts';
import { findWireFormat } from '../../../../shared/wire-formats.ts';
import type { CameraFeature } from '../backend.ts';
import { isGoverned, snap } from '../planner.ts';
import { isRaw, twinOf } from '../twins.ts';
import { type Omission, READ_ONLY, skipped } from './left-out.ts';
import type { Match } from './match.ts';
import { triggerChange } from './trigger.ts';

/** Other features move their limits, so the present ones do not tell what will fit. */
const MOVING_LIMITS = /(Width|Height|Offset[XY]|Limit)$|^(AcquisitionFrameRate|ExposureTime)/;
/** A viewer saves six digits of a float. */
const SAVED_PRECISION = 5e-6;

const GOVERNED = phrase(
  'settings-file.governed',
  'With these settings, the camera decides this itself.',
);

const LOCKED = phrase(
  'settings-file.locked',
  'Locked now. It applies if the other settings unlock it.',
);

const IDLE: Omission = {
  cause: 'idle',
  why: phrase('settings-file.idle', 'The file itself switches it off.'),
};

export interface CameraNow {
  tree: FeatureTree;
  /** The usual features and those that the file sets. */
  held: CameraFeature[];
  /** What the recipe asks of it. */
  settings: Settings;
}

const refused = (why: Phrase): Omission => ({ cause: 'refused', why });

/** What taking a file would do to a camera and its recipe. */
export function previewSettings({ wanted, left }: Match, camera: CameraNow): SettingsPreview {
  const { tree, settings } = camera;
  const held = new Map(camera.held.map((feature) => [feature.name, feature]));
  const stored = new Map([...tree.fold(settings)].map(([name, at]) => [name, settings[at]?.[1]]));
  const omissions = new Map(left);
  const changes: SettingChange[] = [];
  const features = new Map<string, FeatureValue>();
  let unchanged = 0;
  // A viewer saves a frame rate even while it is switched off. In a recipe, that is warned of.
  const isIdle = (name: string): boolean =>
    wanted.has(name) &&
    Object.entries(tree.find(name)?.requires ?? {}).some(
      ([other, needed]) => wanted.get(other) !== needed,
    );

  for (const [name, value] of wanted) {
    const feature = held.get(name);
    const omission = whyDoubled(name, wanted) ?? (feature && whyNotTaken(feature, value));
    if (omission) {
      omissions.set(name, omission);
    } else if (feature && holds(feature, value)) {
      unchanged++;
      // The camera may hold it only until it is switched off, or until another feature moves it.
      if (!isIdle(name) && !holds(feature, stored.get(name))) features.set(name, feature.value);
    } else if (isIdle(name)) {
      omissions.set(name, IDLE);
    } else {
      const change = feature ? changeOf(feature, value) : unavailable(name, value, tree);
      changes.push(change);
      features.set(name, change.to);
    }
  }
  const afterwards = camera.held.map((feature) => ({
    ...feature,
    value: features.get(feature.name) ?? feature.value,
  }));
  const withDoubt = (change: SettingChange): SettingChange => {
    if (isGoverned(change.name, afterwards)) return { ...change, doubt: GOVERNED };
    // The lock of an auto mode ends with that mode.
    const isLocked = held.get(change.name)?.locked && !isGoverned(change.name, camera.held);
    return isLocked ? { ...change, doubt: LOCKED } : change;
  };
  return {
    changes: changes.map(withDoubt),
    unchanged,
    skipped: [...omissions].map(([name, omission]) => skipped(name, omission)),
    trigger: triggerChange(camera.held, features),
    features: Object.fromEntries(features),
    unset: [...stored.keys()].filter((name) => features.has(twinOf(name)) || isIdle(name)),
  };
}

function whyDoubled(name: string, wanted: Match['wanted']): Omission | undefined {
  const other = twinOf(name);
  if (!isRaw(name) || !wanted.has(other)) return undefined;
  return refused(phrase('settings-file.doubled', 'The file sets it as {other}, too.', { other }));
}

function whyNotTaken(feature: CameraFeature, value: FeatureValue): Omission | undefined {
  const { name, readOnly, min = -Infinity, max = Infinity } = feature;
  const values = { value: typeof value === 'number' ? value : String(value) };
  if (readOnly) {
    return { ...READ_ONLY, why: phrase('settings-file.fixed', 'A recipe cannot set it.') };
  }
  if (snap(feature, value) === undefined) {
    return refused(
      phrase('settings-file.not-offered', 'This camera does not offer {value}.', values),
    );
  }
  if (name === 'PixelFormat' && !findWireFormat(String(value))) {
    return refused(
      phrase('settings-file.format', 'Sightline cannot read images in {value}.', values),
    );
  }
  if (isInRange(feature, value) || MOVING_LIMITS.test(splitName(name).base)) return undefined;
  return refused(
    phrase('settings-file.beyond', "{value} is beyond this camera's limit of {limit}.", {
      ...values,
      limit: Number(value) < min ? min : max,
    }),
  );
}

function isInRange({ min = -Infinity, max = Infinity }: CameraFeature, value: unknown): boolean {
  if (typeof value !== 'number') return true;
  const slack = Math.abs(value) * SAVED_PRECISION;
  return value + slack >= min && value - slack <= max;
}

function holds(feature: CameraFeature, value: FeatureValue | undefined): boolean {
  if (value === undefined || !isInRange(feature, value)) return false;
  const difference = Math.abs(Number(value) - Number(feature.value));
  const isNear =
    feature.type === 'float' && difference <= Math.abs(Number(value)) * SAVED_PRECISION;
  return isNear || snap(feature, value) === feature.value;
}

function unavailable(name: string, to: FeatureValue, tree: FeatureTree): SettingChange {
  const title = [tree.find(name)?.title ?? name, ...splitName(name).selected].join(' · ');
  const doubt = phrase(
    'settings-file.unavailable',
    'Not available now. It applies if the other settings make it so.',
  );
  return { name, title, from: null, to, doubt };
}

function changeOf(feature: CameraFeature, to: FeatureValue): SettingChange {
  const { name, title, unit, value: from, min = -Infinity, max = Infinity } = feature;
  if (isInRange(feature, to)) return { name, title, unit, from, to: snap(feature, to) ?? to };
  const doubt = phrase(
    'settings-file.beyond-now',
    'The limit is now {limit}. If the other settings do not move it, the camera stops there.',
    { limit: Number(Number(Number(to) < min ? min : max).toPrecision(7)) },
  );
  return { name, title, unit, from, to, doubt };
}
