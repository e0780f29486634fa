import type { ParamChange } from '../../shared/contract/recipes.ts';
import { StationError } from '../../shared/errors.ts';
import { isObject } from '../../shared/json.ts';
import { phrase } from '../../shared/phrase.ts';
import type { JsonText } from './model.ts';

/** The source-text access of JSON, which TypeScript's library does not describe yet. */
const exactJson = JSON as unknown as {
  parse(
    text: string,
    reviver: (key: string, value: unknown, context: { source?: string }) => unknown,
  ): unknown;
  rawJSON(source: string): object;
  isRawJSON(value: unknown): boolean;
};

/** Numbers that the changes do not touch keep their spelling. */
export function applyChanges(params: JsonText, changes: ParamChange[]): JsonText {
  let root = exactJson.parse(params, (_key, value, { source }) =>
    typeof value === 'number' && source ? exactJson.rawJSON(source) : value,
  );
  for (const { path, value } of changes) root = withValue(root, path, 0, value) ?? {};
  return JSON.stringify(root);
}

function withValue(
  node: unknown,
  path: ParamChange['path'],
  depth: number,
  value: unknown,
): unknown {
  const key = path[depth];
  if (key === undefined) return value;
  if (node === undefined && value === undefined) return undefined;

  if (typeof key === 'number' && Array.isArray(node) && key <= node.length) {
    const item = withValue(node[key], path, depth + 1, value);
    return item === undefined ? node.toSpliced(key, 1) : node.toSpliced(key, 1, item);
  }
  const parent = node ?? {};
  if (typeof key === 'string' && isObject(parent) && !exactJson.isRawJSON(parent)) {
    const fields = new Map<string, unknown>(Object.entries(parent));
    const field = withValue(fields.get(key), path, depth + 1, value);
    if (field === undefined) fields.delete(key);
    else fields.set(key, field);
    return Object.fromEntries(fields);
  }
  const fields = [{ path: path.join('.'), message: 'There is no such place in the params' }];
  throw new StationError(
    'invalid_params',
    phrase('recipe.unknown-param', '{path} is no place in the params.', { path: path.join('.') }),
    {
      fields,
    },
  );
}
