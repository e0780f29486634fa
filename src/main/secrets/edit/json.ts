import { findNodeAtLocation, type Node, parseTree } from 'jsonc-parser';
import type { Json } from '../../../shared/json.ts';
import { addInBraces, insert, nested, oneLine } from './flow.ts';
import type { KeyPath } from './key-path.ts';
import type { Splice } from './saved-text.ts';

const rangeOf = ({ offset, length }: Node): [number, number] => [offset, offset + length];

export function setInJson(text: string, path: KeyPath, value: Json): Splice[] {
  const root = parseTree(text, [], { allowTrailingComma: true });
  if (!root) {
    const lead = /(^|\n)$/.test(text) ? '' : '\n';
    return [insert(text.length, `${lead}${JSON.stringify(nested(path, value), null, 2)}\n`)];
  }
  let node = root;
  let rest = path;
  for (const [depth, step] of path.entries()) {
    const child = findNodeAtLocation(node, [step]);
    if (!child) break;
    [node, rest] = [child, path.slice(depth + 1)];
  }
  const [start, end] = rangeOf(node);
  if (rest.length === 0 || node.type !== 'object') {
    return [{ start, end, text: oneLine(nested(rest, value)) }];
  }
  const last = node.children?.at(-1);
  const entry = `${JSON.stringify(rest[0])}: ${oneLine(nested(rest.slice(1), value))}`;
  return addInBraces(text, [start, end], last && rangeOf(last), entry);
}
