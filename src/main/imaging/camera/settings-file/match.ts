import type { FeatureNode, FeatureValue } from '../../../../shared/contract/cameras.ts';
import { asTypeOf, type FeatureTree } from '../../../../shared/features.ts';
import { phrase } from '../../../../shared/phrase.ts';
import { wantedBy } from '../planner.ts';
import { type Omission, sortOut, valueIn } from './left-out.ts';
import { nameAt, type Script } from './script.ts';
import { type Placed, placeValues } from './selectors.ts';

/** What a feature means on a camera that has no selector for it. */
const USUAL_SELECTIONS = ['FrameStart', 'All', 'AnalogAll', 'Common', 'Region0', 'Sensor'];

const LACKING: Omission = {
  cause: 'lacking',
  why: phrase('settings-file.lacking', 'This camera does not have it.'),
};
const COMMAND: Omission = {
  cause: 'refused',
  why: phrase('settings-file.command', 'It is a command, not a setting.'),
};

export interface Match {
  /** Under the names and types that the camera has. */
  wanted: Map<string, FeatureValue>;
  left: Map<string, Omission>;
}

/** Reads a script as this camera would: its description tells the selectors and the types. */
export function matchScript(script: Script, tree: FeatureTree): Match {
  const { kept, left } = sortOut(placeValues(script));
  const places = new Map<string, Set<string>>();
  for (const { name, selection } of kept) {
    places.set(name, (places.get(name) ?? new Set()).add(nameAt(name, selection)));
  }

  const wanted = new Map<string, FeatureValue>();
  for (const value of kept) {
    const node = tree.find(value.name);
    if (node ? node.selector : value.selects) continue;
    const hasOnePlace = places.get(value.name)?.size === 1;
    const name = node && nameOnCamera(value, { node, tree, hasOnePlace });
    if (!node || !name) left.set(nameAt(value.name, value.selection), LACKING);
    else if (node.type === 'command') left.set(name, COMMAND);
    else wanted.set(name, typed(value, node));
  }
  // An exposure turns the auto exposure off, which is a change to be shown too.
  return { wanted: new Map(Object.entries(wantedBy([...wanted], tree))), left };
}

/** Undefined if the camera does not have the feature at these values of the selectors. */
function nameOnCamera(
  { selection, inForce }: Placed,
  { node, tree, hasOnePlace }: { node: FeatureNode; tree: FeatureTree; hasOnePlace: boolean },
): string | undefined {
  const chosen = new Map([...inForce, ...selection]);
  const isOffered = tree.selection(node, chosen).every(([selector, value]) => {
    const { choices, max = Infinity } = tree.find(selector)?.selector ?? {};
    return choices?.includes(value) ?? (/^\d+$/.test(value) && Number(value) <= max);
  });
  // `Gain[Tap2]` must not become the one gain of a camera with no taps.
  const isMeant = selection.every(
    ([selector, value]) =>
      node.selectedBy.includes(selector) ||
      USUAL_SELECTIONS.includes(value) ||
      (hasOnePlace && tree.find(selector) !== undefined),
  );
  return isOffered && isMeant ? tree.nameOf(node, chosen) : undefined;
}

function typed(value: Placed, node: FeatureNode): FeatureValue {
  // An entry may be named like a number.
  const isText = node.type === 'string' || Object.hasOwn(node.entries ?? {}, value.text);
  return isText ? value.text : asTypeOf(node, valueIn(value));
}
