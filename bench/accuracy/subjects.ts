import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Measure } from './figure.ts';

const EXPORTS_MEASURE = /^export (async function|function|const) measure\b/m;

/** The names of this folder's modules that export `measure`. They are read and not yet run. */
export function subjects(): string[] {
  return readdirSync(import.meta.dirname)
    .filter((file) => file.endsWith('.ts'))
    .filter((file) => EXPORTS_MEASURE.test(readFileSync(join(import.meta.dirname, file), 'utf8')))
    .map((file) => file.slice(0, -'.ts'.length))
    .sort();
}

export async function measureOf(subject: string): Promise<Measure> {
  const module = await import(new URL(`${subject}.ts`, import.meta.url).href);
  return module.measure;
}
