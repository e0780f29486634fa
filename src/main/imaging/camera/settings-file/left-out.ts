import type { FeatureValue, SkippedSetting } from '../../../../shared/contract/cameras.ts';
import { type Phrase, phrase } from '../../../../shared/phrase.ts';
import type { Placed } from './selectors.ts';

export interface Omission {
  cause: SkippedSetting['cause'];
  why: Phrase;
}

const LINK =
  /^(Gev|GVSP|GVCP|U3[vV]|Ptp|Multicast|Bandwidth|Stream|Device(Link|Stream|Connection|MaxThroughput))/;
const START_UP = /^(UserSet|DefaultSet|DeviceUserID$)/;
/** With more entries than this, the values behind an index are a table. */
const MOST_INDEXED = 32;
/** More bytes than a number has. */
const BYTES = /^0x[\da-f]{17,}$/i;
const NUMBER = /^([-+]?(\d+(\.\d*)?|\.\d+)(e[-+]?\d+)?|0x[\da-f]+)$/i;

export const READ_ONLY: Omission = {
  cause: 'read-only',
  why: phrase('settings-file.read-only', 'The camera only reports this.'),
};

const TABLE: Omission = {
  cause: 'table',
  why: phrase(
    'settings-file.table',
    'A recipe holds no table. The camera keeps the one that it has.',
  ),
};

export function skipped(name: string, { cause, why }: Omission): SkippedSetting {
  return { name, cause, reason: why.text, reasonPhrase: why };
}

/** Why a feature belongs in no recipe, whatever the camera. */
export function whyNoRecipeHolds(name: string): Omission | undefined {
  if (LINK.test(name)) {
    return {
      cause: 'link',
      why: phrase('settings-file.link', "A setting of the camera's link, not of a product."),
    };
  }
  if (!START_UP.test(name)) return undefined;
  return {
    cause: 'start-up',
    why: phrase('settings-file.start-up', "It sets the camera's name or how it starts up."),
  };
}

/** Parts a file's values into those that a recipe might hold and the rest, by bare name. */
export function sortOut(values: Placed[]): { kept: Placed[]; left: Map<string, Omission> } {
  const indexed = new Map<string, number>();
  for (const { name, selection } of values) {
    if (selection.some(([selector]) => selector.endsWith('Index')))
      indexed.set(name, (indexed.get(name) ?? 0) + 1);
  }
  const kept: Placed[] = [];
  const left = new Map<string, Omission>();
  for (const value of values) {
    const { name, text, selects } = value;
    const isTable = BYTES.test(text) || (indexed.get(name) ?? 0) > MOST_INDEXED;
    const omission = isTable ? TABLE : whyNoRecipeHolds(name);
    if (!omission) kept.push(value);
    else if (!selects) left.set(name, omission);
  }
  return { kept, left };
}

/** As far as the file tells its type. A number that JSON would round stays a text. */
export function valueIn({ text, type }: Placed): FeatureValue {
  if (type === 'boolean' && /^(true|1|false|0)$/i.test(text)) return /^[t1]/i.test(text);
  if (type === 'text' || !NUMBER.test(text)) return text;
  const number = Number(text);
  const isExact = /^(0x.*|[-+]?\d+)$/i.test(text) ? Number.isSafeInteger : Number.isFinite;
  return isExact(number) ? number : text;
}
