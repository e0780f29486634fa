import type { Feature, FeatureValue } from '../../../../shared/contract/cameras.ts';
import { splitName } from '../../../../shared/features.ts';
import { joined, type Phrase, phrase } from '../../../../shared/phrase.ts';

type Values = ReadonlyMap<string, FeatureValue>;

/** Says how these features change the way in which the camera is triggered, if they do. */
export function triggerChange(held: Feature[], features: Values): Phrase | null {
  const now = new Map(held.map(({ name, value }) => [name, value]));
  const before = triggering(now);
  const after = triggering(new Map([...now, ...features]));
  if (before.text === after.text) return null;
  return phrase(
    'settings-file.trigger',
    'This file changes how the camera is triggered. Now: {before}. With the file: {after}.',
    { before, after },
  );
}

function triggering(values: Values): Phrase {
  const waits = [...values]
    .filter(([name, value]) => splitName(name).base === 'TriggerMode' && value === 'On')
    .map(([name]) => waitAt(name.slice('TriggerMode'.length), values));
  return waits.length > 0
    ? joined(waits, 'items')
    : phrase('settings-file.runs-free', 'it runs free');
}

/** `brackets` is empty for the trigger of a frame, and else such as `[AcquisitionStart]`. */
function waitAt(brackets: string, values: Values): Phrase {
  const source = values.get(`TriggerSource${brackets}`) ?? 'Software';
  if (source === 'Software' && !brackets)
    return phrase('settings-file.waits-software', 'it waits for a software trigger');
  const details = [...splitName(brackets).selected, values.get(`TriggerActivation${brackets}`)];
  const known = details.filter((detail) => detail !== undefined).join(', ');
  return phrase('settings-file.waits', 'it waits for {source}', {
    source: known ? `${source} (${known})` : String(source),
  });
}
