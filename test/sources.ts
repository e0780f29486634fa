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

/** The names in an object, or undefined where they cannot be told from the source of its file. */
function namesIn(node, constants, at = node?.start) {
  if (!node) return [];
  if (node.type === 'Identifier') {
    const known = constants.findLast(({ id, start }) => id.name === node.name && start < at);
    return known?.init ? namesIn(known.init, constants, known.start) : undefined;
  }
  if (node.type !== 'ObjectExpression') return undefined;
  const names = node.properties.flatMap((one) =>
    one.type === 'SpreadElement' ? namesIn(one.argument, constants, at) : one.key.name,
  );
  return names.includes(undefined) ? undefined : names;
}

/** Each call of `phrase()`. Its key or English is undefined unless it is written out at the call. */
export function phrasesInSource() {
  const found = [];
  const constantsByFile = new Map();
  const written = (text) => (text?.expressions?.length ? undefined : textOf(text));
  visitSources('src', (node, path) => {
    const constants = constantsByFile.get(path) ?? [];
    if (node.type === 'VariableDeclarator') constantsByFile.set(path, [...constants, node]);
    if (node.type !== 'CallExpression' || node.callee.name !== 'phrase') return;
    const [key, english, values] = node.arguments;
    const given = namesIn(values, constants);
    found.push({ path, key: written(key), english: written(english), given });
  });
  return found;
}
