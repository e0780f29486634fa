import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { parse } from '@babel/parser';
import { traverseFast } from '@babel/types';

/** The text of a string or template, with `{0}` for what is filled in. */
export function textOf(node) {
  if (node?.type === 'StringLiteral') return node.value;
  if (node?.type !== 'TemplateLiteral') return undefined;
  return node.quasis.map(({ value }, at) => (at ? `{${at - 1}}` : '') + value.cooked).join('');
}

/** Calls `visit` with each node of each source file below a folder, tests left out. */
export function visitSources(folder, visit) {
  for (const path of readdirSync(folder, { recursive: true })) {
    if (!/\.tsx?$/.test(path) || /\.(test|fixture)\./.test(path)) continue;
    const plugins = ['typescript', ...(path.endsWith('x') ? ['jsx'] : [])];
    const tree = parse(readFileSync(join(folder, path), 'utf8'), { sourceType: 'module', plugins });
    traverseFast(tree, (node) => void visit(node, path));
  }
}
