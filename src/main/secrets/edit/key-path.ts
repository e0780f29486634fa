import { StationError } from '../../../shared/errors.ts';
import { isObject, type Json, valueAt } from '../../../shared/json.ts';

export type KeyPath = (string | number)[];

const QUOTED = `"[^"]*"|'[^']*'`;
const STEP = new RegExp(
  `(?:^|(?<!^)\\.)(?<key>${QUOTED}|[^.[\\]"']+)` +
    '|\\[(?<index>\\d+)\\]' +
    `|\\[\\s*(?<field>[^\\s=\\]]+)\\s*=\\s*(?<wanted>${QUOTED})\\s*\\]`,
  'gy',
);

const unquoted = (text: string): string => (/^["']/.test(text) ? text.slice(1, -1) : text);

export function formatKeyPath(path: KeyPath): string {
  const steps = path.map((step) => {
    if (typeof step === 'number') return `[${step}]`;
    return /^[^.[\]"']+$/.test(step) ? `.${step}` : `."${step}"`;
  });
  return steps.join('').replace(/^\./, '');
}

/** Follows `a.b`, `list[3]` and `list[name="x"]`. Keys may be absent; list entries must exist. */
export function resolveKeyPath(root: Json, text: string): KeyPath {
  const steps = [...text.matchAll(STEP)];
  if (text === '' || steps.map(([step]) => step).join('') !== text) {
    const examples = 'mqtt.password, users[0].token or users[name="admin"].token';
    throw new StationError('invalid_input', `"${text}" is no key path. Write it like ${examples}.`);
  }
  const path: KeyPath = [];
  for (const { groups: { key, index, field = '', wanted = '' } = {} } of steps) {
    const parent = valueAt(root, path) ?? undefined;
    const refuse = (problem: string): StationError =>
      new StationError('not_found', `${text}: ${formatKeyPath(path) || 'the file'} ${problem}.`);
    if (key !== undefined) {
      if (Array.isArray(parent)) throw refuse('is a list. Choose an entry with [0] or [name="x"]');
      if (parent !== undefined && !isObject(parent)) throw refuse('is a value, with no keys below');
      path.push(unquoted(key));
    } else if (!Array.isArray(parent)) {
      throw refuse('is not a list');
    } else if (index !== undefined) {
      if (Number(index) >= parent.length) throw refuse(`has ${parent.length} entries, from [0]`);
      path.push(Number(index));
    } else {
      const matches = [...parent.keys()].filter(
        (at) => valueAt(parent, [at, field]) === unquoted(wanted),
      );
      if (matches.length !== 1) {
        throw refuse(
          `has ${matches.length} entries with ${field}=${wanted}; exactly one must match`,
        );
      }
      path.push(...matches);
    }
  }
  return path;
}
