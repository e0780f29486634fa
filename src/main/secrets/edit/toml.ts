import { type AST, parseTOML } from 'toml-eslint-parser';
import type { Json } from '../../../shared/json.ts';
import { addInBraces, indentAt, insert, lineEnd, oneLine } from './flow.ts';
import type { KeyPath } from './key-path.ts';
import type { Splice } from './saved-text.ts';

type Part = AST.TOMLTopLevelTable | AST.TOMLTable | AST.TOMLContentNode;
type Placed = { node: Part; path: KeyPath };

function* walk(node: Part, path: KeyPath): Generator<Placed> {
  yield { node, path };
  if (node.type === 'TOMLValue') return;
  if (node.type === 'TOMLArray') {
    for (const [index, element] of node.elements.entries()) yield* walk(element, [...path, index]);
    return;
  }
  for (const child of node.body) {
    if (child.type === 'TOMLTable') yield* walk(child, child.resolvedKey);
    else {
      const keys = child.key.keys.map((key) => (key.type === 'TOMLBare' ? key.name : key.value));
      yield* walk(child.value, [...path, ...keys]);
    }
  }
}

export function setInToml(text: string, path: KeyPath, value: Json): Splice[] {
  const [top] = parseTOML(text).body;
  const { node, path: found } = [...walk(top, [])]
    .filter((each) => each.path.every((step, depth) => step === path[depth]))
    .reduce((deepest, each) => (each.path.length > deepest.path.length ? each : deepest));
  const written = oneLine(value, ' =');
  if (found.length === path.length) {
    return [{ start: node.range[0], end: node.range[1], text: written }];
  }
  if (node.type === 'TOMLValue' || node.type === 'TOMLArray') return [];

  const keys = path.slice(found.length).map(String);
  const dotted = keys.map((key) => (/^[\w-]+$/.test(key) ? key : JSON.stringify(key))).join('.');
  const entry = `${dotted} = ${written}`;
  const last = node.body.findLast(({ type }) => type === 'TOMLKeyValue');
  if (node.type === 'TOMLInlineTable') return addInBraces(text, node.range, last?.range, entry);
  const above = last ?? (node.type === 'TOMLTable' ? node.key : undefined);
  if (!above) return [insert(0, `${entry}\n`)];
  return [insert(lineEnd(text, above.range[1]), `\n${indentAt(text, above.range[0])}${entry}`)];
}
