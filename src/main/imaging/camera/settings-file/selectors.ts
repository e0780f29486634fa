import type { Assignment, Script, Selection } from './script.ts';

/** A value of the file, with what the file alone tells of its selectors. */
export interface Placed extends Assignment {
  selection: Selection;
  /** It only chooses what other lines mean. */
  selects: boolean;
  /** The value that each name like a selector's had by then. */
  inForce: ReadonlyMap<string, string>;
}

const LIKE_A_SELECTOR = /(Selector|Index)$/;
/** Settings, in spite of their names. */
const NO_SELECTOR = /^(Gamma|LightSource|TestImage|UserSetDefault|DefaultSet)Selector$/;
/** They begin like a selector that does not select them. */
const NEVER_SELECTED =
  /^(ChunkModeActive|Line(StatusAll|Pitch|Rate)|UserOutputValueAll|TriggerControlImplementation)/;
/** Selected by one whose name they do not share. */
const SELECTOR_OF = new Map([['RemoveLimits', 'ParameterSelector']]);

function isCandidate(name: string): boolean {
  return LIKE_A_SELECTOR.test(name) && !NO_SELECTOR.test(name);
}

/** As `LineInverter` is to `LineSelector`, and `LUTValue` to `LUTIndex`. */
function isNamedAfter(name: string, selector: string): boolean {
  const stem = selector.replace(LIKE_A_SELECTOR, '');
  if (selector.endsWith('Index')) return name === `${stem}Value`;
  if (SELECTOR_OF.get(name) === selector) return true;
  return name.startsWith(stem) && !/^[a-z]/.test(name.slice(stem.length));
}

/**
 * Works out which selectors each value stands behind, where the file does not say. A selector
 * selects a feature that is named after it, that comes again when it has changed, or that it
 * encloses alone, since a viewer puts a selector back after use.
 */
export function placeValues(script: Script): Placed[] {
  const states = statesAlong(script);
  const shown = selectorsShownByOrder(script, states);
  const placed = script.map((assignment, at) => {
    const { name } = assignment;
    const inForce = states[at] ?? new Map<string, string>();
    const isBehind = ([selector]: Selection[number]): boolean =>
      isCandidate(selector) && (isNamedAfter(name, selector) || shown.has(`${selector} ${name}`));
    const standsAlone = isCandidate(name) || NEVER_SELECTED.test(name);
    const selection = assignment.selection ?? (standsAlone ? [] : [...inForce].filter(isBehind));
    return { ...assignment, selection, inForce };
  });

  const used = new Set(placed.flatMap(({ selection }) => selection.map(([selector]) => selector)));
  const names = [...new Set(script.map(({ name }) => name))];
  const features = names.filter((name) => !isCandidate(name));
  const hasNamesake = (name: string): boolean =>
    isCandidate(name) && features.some((feature) => isNamedAfter(feature, name));
  const selectors = new Set(names.filter((name) => used.has(name) || hasNamesake(name)));
  return placed.map((value) => {
    // Vimba X saves `LUTIndex` behind `LUTSelector`, even without the table.
    const isInner = isCandidate(value.name) && value.selection.length > 0;
    return { ...value, selects: isInner || selectors.has(value.name) };
  });
}

/** For each line, the selectors' values before it. */
function statesAlong(script: Script): ReadonlyMap<string, string>[] {
  let state = new Map<string, string>();
  return script.map(({ name, text }) => {
    const before = state;
    if (LIKE_A_SELECTOR.test(name)) state = new Map(state).set(name, text);
    return before;
  });
}

/** Pairs of a selector and a feature, with a space between them. */
function selectorsShownByOrder(script: Script, states: ReadonlyMap<string, string>[]): Set<string> {
  const pairs = new Set<string>();
  const lastSeenAt = new Map<string, string | undefined>();
  /** The latest lines in a row that set selectors. */
  let latest = new Set<string>();
  for (const [at, { name }] of script.entries()) {
    const previous = script[at - 1]?.name ?? '';
    if (isCandidate(name)) {
      latest = isCandidate(previous) ? latest.add(name) : new Set([name]);
      continue;
    }
    for (const selector of latest) {
      const pair = `${selector} ${name}`;
      const value = states[at]?.get(selector);
      const hasChanged = lastSeenAt.has(pair) && lastSeenAt.get(pair) !== value;
      // The selector's line before this one may be the end of another feature.
      const other = script[at - 2]?.name ?? selector;
      const wasPutBack =
        !isCandidate(other) && (pairs.has(`${selector} ${other}`) || isNamedAfter(other, selector));
      const encloses = !wasPutBack && previous === selector && script[at + 1]?.name === selector;
      if (hasChanged || encloses) pairs.add(pair);
      lastSeenAt.set(pair, value);
    }
  }
  return pairs;
}
