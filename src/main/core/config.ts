import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { type ParseError, parse, printParseErrorCode } from 'jsonc-parser';
import type { z } from 'zod';
import { describeProblems, fieldProblems, StationError } from '../../shared/errors.ts';
import { isObject, type Json, type JsonObject } from '../../shared/json.ts';
import { decodeText } from './files/text.ts';
import { token } from './services/token.ts';

/** The `*.json` files of the data folder in order of name, then the flags. Later ones win. */
export class Configuration {
  readonly #values: JsonObject;

  constructor(dataFolder: string, flags: JsonObject) {
    const files = readdirSync(dataFolder)
      .filter((name) => name.endsWith('.json') && name !== 'settings.json')
      .sort()
      .map((name) => readJson(join(dataFolder, name)));
    this.#values = [...files, flags].reduce(merge, {}) as JsonObject;
  }

  section<T>(name: string, schema: z.ZodType<T>): T {
    const { data, error } = schema.safeParse(this.#values[name] ?? {});
    if (!error) return data;
    const problems = describeProblems(fieldProblems(error));
    throw new StationError('invalid_input', `The settings under ${name} are invalid. ${problems}`);
  }
}

function merge(base: Json | undefined, over: Json): Json {
  if (!isObject(base) || !isObject(over)) return over;
  const merged = Object.entries(over).map(([key, value]) => [key, merge(base[key], value)]);
  return { ...base, ...Object.fromEntries(merged) };
}

function readJson(file: string): Json {
  const text = decodeText(readFileSync(file), file);
  const errors: ParseError[] = [];
  const value: Json = parse(text, errors, { allowTrailingComma: true });
  if (!errors[0]) return value;
  const lines = text.slice(0, errors[0].offset).split('\n');
  const place = `${file}:${lines.length}:${(lines.at(-1)?.length ?? 0) + 1}`;
  throw new StationError('invalid_input', `${place}: ${printParseErrorCode(errors[0].error)}`);
}

export const Config = token<Configuration>('Config');
