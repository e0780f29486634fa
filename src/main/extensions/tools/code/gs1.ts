import type { Code } from './zxing.ts';

/** The fields that have a name, by their application identifiers. */
const NAMES = { '01': 'gtin', '10': 'lot', '17': 'expiry', '21': 'serial' } as const;

export type Gs1Name = (typeof NAMES)[keyof typeof NAMES];
export type Gs1Fields = Partial<Record<Gs1Name, string>>;

const SEPARATOR = '\x1d';

/** The fields that need no separator after them, by their first two digits, with their whole lengths. */
const FIXED_LENGTHS: [RegExp, number][] = [
  [/^00/, 20],
  [/^(0[1-3]|41)/, 16],
  [/^04/, 18],
  [/^1[1-9]/, 8],
  [/^20/, 4],
  [/^3[1-6]/, 10],
];

/** A GTIN has 14 digits, with zeros in front of a shorter one. */
export const asGtin = (digits: string): string => digits.padStart(14, '0');

/** None if the code is no GS1 code, or is not built as one. */
export function gs1FieldsOf({ text, symbology, isGs1 }: Code): Gs1Fields {
  if (/^(EAN|UPC)/.test(symbology)) return { gtin: asGtin(text) };
  if (!isGs1) return {};
  const fields: Gs1Fields = {};
  for (let rest of text.split(SEPARATOR)) {
    while (rest !== '') {
      const [, fixed] = FIXED_LENGTHS.find(([start]) => start.test(rest)) ?? [];
      const field = rest.slice(0, fixed);
      const isSound = fixed ? field.length === fixed && /^\d+$/.test(field) : /^\d\d./.test(field);
      if (!isSound) return {};
      const name = NAMES[field.slice(0, 2) as keyof typeof NAMES];
      if (name) fields[name] ??= field.slice(2);
      rest = rest.slice(field.length);
    }
  }
  return fields;
}
