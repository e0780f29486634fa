import type { Json } from '../../../../../shared/json.ts';

/** The sources that stand in `expect` as a name in braces. */
const PLACEHOLDERS = ['sent', 'input', 'date'] as const;
type Placeholder = (typeof PLACEHOLDERS)[number];

export const SOURCES = ['none', 'fixed', ...PLACEHOLDERS] as const;
export type Source = (typeof SOURCES)[number];

export const placeholdersIn = (expect: Json | undefined): Placeholder[] =>
  PLACEHOLDERS.filter((name) => typeof expect === 'string' && expect.includes(`{${name}}`));

/** Undefined for a text that has several. */
export function sourceOf(expect: Json | undefined): Source | undefined {
  if (expect === undefined) return 'none';
  const [first = 'fixed', ...others] = placeholdersIn(expect);
  return others.length === 0 ? first : undefined;
}

/** The `expect` for another source. Fixed text around a single placeholder stays. */
export function withSource(expect: Json | undefined, source: Source): string | undefined {
  if (source === 'none') return undefined;
  // It fails every part until something is typed.
  if (source === 'fixed') return '';
  const [only, ...others] = placeholdersIn(expect);
  if (!only || others.length > 0) return `{${source}}`;
  return String(expect).replaceAll(`{${only}}`, `{${source}}`);
}

/** The params that go when a source is chosen, since they could fail the part if they were left. */
export function paramsUnusedBy(source: Source): string[] {
  if (source === 'none') return ['input', 'date_months', 'date_days'];
  return source === 'input' ? [] : ['input'];
}
