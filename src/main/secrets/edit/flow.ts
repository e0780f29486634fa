import { isObject, type Json } from '../../../shared/json.ts';
import type { KeyPath } from './key-path.ts';
import type { Splice } from './saved-text.ts';

/** A value on one line. With `:` it is JSON and YAML, with ` =` TOML. */
export function oneLine(value: Json, equals = ':'): string {
  if (Array.isArray(value)) return `[${value.map((item) => oneLine(item, equals)).join(', ')}]`;
  if (!isObject(value)) return JSON.stringify(value);
  const entries = Object.entries(value).map(
    ([key, item]) => `${JSON.stringify(key)}${equals} ${oneLine(item, equals)}`,
  );
  return `{ ${entries.join(', ')} }`;
}

export function nested(keys: KeyPath, value: Json): Json {
  return keys.reduceRight<Json>((inner, key) => ({ [key]: inner }), value);
}

export const insert = (at: number, text: string): Splice => ({ start: at, end: at, text });

export function lineStart(text: string, offset: number): number {
  return text.slice(0, offset).lastIndexOf('\n') + 1;
}

export function lineEnd(text: string, offset: number): number {
  const found = text.indexOf('\n', offset);
  return found < 0 ? text.length : found;
}

export function indentAt(text: string, offset: number): string {
  return /^[ \t]*/.exec(text.slice(lineStart(text, offset), offset))?.[0] ?? '';
}

type Range = readonly [start: number, end: number, ...unknown[]];

/** Adds an entry to a map in braces, after its `last` one and that one's comment. */
export function addInBraces(
  text: string,
  map: Range,
  last: Range | undefined,
  entry: string,
): Splice[] {
  const inside = text.slice(map[0], map[1] - 1);
  const at = map[0] + inside.trimEnd().length;
  const indent = last ? indentAt(text, last[0]) : `${indentAt(text, map[0])}  `;
  const lead = inside.includes('\n') ? `\n${indent}` : ' ';
  if (!last) return [insert(at, lead + entry)];
  const between = text.slice(last[1], at).replaceAll(/\/\*[\s\S]*?\*\/|(\/\/|#).*/g, '');
  if (between.includes(',')) return [insert(at, `${lead}${entry},`)];
  return [insert(last[1], ','), insert(at, lead + entry)];
}
