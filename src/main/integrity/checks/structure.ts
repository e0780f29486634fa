import type { Node } from '@babel/types';
import { bare, keyOf, type Source } from '../source.ts';
import type { Context } from './context.ts';

const WRITERS = [
  'Object.assign',
  'Object.defineProperty',
  'Object.defineProperties',
  'Object.setPrototypeOf',
  'Reflect.set',
  'Reflect.defineProperty',
];
const SHARED =
  /^(sightline|node:|(globalThis|global|console|JSON|Object|Array|String|Number|Promise|Date|Math|Function|Error|Buffer)(\.|$)|process\.(?!env\b|exitCode))/;

/** The names by which a file's extensions know their station builder. */
function buildersIn(source: Source): Set<string> {
  const names = source.visits.flatMap(({ node }) => {
    if (node.type === 'Identifier' && node.typeAnnotation?.type === 'TSTypeAnnotation') {
      const type = node.typeAnnotation.typeAnnotation;
      return type.type === 'TSTypeReference' &&
        source.nameOf(type.typeName) === 'sightline/sdk.StationBuilder'
        ? node.name
        : [];
    }
    const register =
      node.type === 'CallExpression' &&
      source.nameOf(node.callee) === 'sightline/sdk.defineExtension'
        ? node.arguments[1]
        : undefined;
    const [first] = register && 'params' in register ? register.params : [];
    return first?.type === 'Identifier' ? first.name : [];
  });
  return new Set(names);
}

/** For a call of a builder's method, its name. */
function pointOf(node: Node, builders: Set<string>): string | undefined {
  const callee = node.type === 'CallExpression' ? bare(node.callee) : undefined;
  if (callee?.type !== 'MemberExpression') return undefined;
  const owner = bare(callee.object);
  return owner.type === 'Identifier' && builders.has(owner.name)
    ? keyOf(callee.property, callee.computed)
    : undefined;
}

export function checkExtensionPoints(source: Source, { framework }: Context): void {
  const builders = buildersIn(source);
  const report = (node: Node, message: string): void =>
    source.report(node, {
      severity: 'high',
      category: 'extension-point',
      breaksUpdates: true,
      message,
      suggestedFix: `Use one of the station's extension points: ${framework.extension_points.join(', ')}.`,
    });
  for (const { node } of source.visits) {
    const point = pointOf(node, builders);
    if (point && !framework.extension_points.includes(point))
      report(node, `A station has no extension point named ${point}.`);

    const isWriter =
      node.type === 'CallExpression' && WRITERS.includes(source.nameOf(node.callee) ?? '');
    const written =
      node.type === 'AssignmentExpression'
        ? node.left
        : node.type === 'UnaryExpression' && node.operator === 'delete'
          ? node.argument
          : undefined;
    const member = written && bare(written);
    const target = isWriter
      ? node.arguments[0]
      : member?.type === 'MemberExpression'
        ? member.object
        : undefined;
    if (!target) continue;
    const owner = bare(target);
    const name =
      source.nameOf(target) === 'process' && member ? source.nameOf(member) : source.nameOf(target);
    if (name && SHARED.test(name))
      report(node, `It changes ${name}, which the whole station shares.`);
    else if (owner.type === 'Identifier' && builders.has(owner.name))
      report(node, 'It changes the station builder.');
  }
}

/** Undefined where some may come from elsewhere. */
function membersOf(node: Node | undefined): (string | undefined)[] | undefined {
  const parts =
    node?.type === 'ObjectExpression'
      ? node.properties
      : node?.type === 'ClassDeclaration' && !node.superClass
        ? node.body.body
        : undefined;
  if (
    !parts ||
    parts.some((part) => part.type === 'SpreadElement' || ('computed' in part && part.computed))
  )
    return undefined;
  return parts.map((part) => ('key' in part ? keyOf(part.key, false) : undefined));
}

export function checkInterfaces(source: Source, { framework }: Context): void {
  const builders = buildersIn(source);
  for (const { node } of source.visits) {
    const point = pointOf(node, builders);
    const via = point
      ? `station.${point}`
      : node.type === 'CallExpression'
        ? source.nameOf(node.callee)
        : undefined;
    const implemented = (node.type === 'ClassDeclaration' && node.implements) || [];
    const declared = implemented.map(
      (type) => 'expression' in type && source.nameOf(type.expression)?.split('.').at(-1),
    );
    const given =
      node.type === 'CallExpression' && node.arguments[0] ? bare(node.arguments[0]) : node;
    for (const [name, required] of Object.entries(framework.interfaces)) {
      const members =
        declared.includes(name) || (via && required.via === via) ? membersOf(given) : undefined;
      const lacking = members ? required.members.filter((member) => !members.includes(member)) : [];
      if (lacking.length === 0) continue;
      source.report(node, {
        severity: 'high',
        category: 'missing-interface',
        breaksUpdates: true,
        message: `This ${name} lacks ${lacking.join(' and ')}.`,
        suggestedFix: `A ${name} needs ${required.members.join(', ')}.`,
      });
    }
  }
}

export function hasDefaultExport({ visits }: Source): boolean {
  return visits.some(
    ({ node }) =>
      node.type === 'ExportDefaultDeclaration' ||
      (node.type === 'ExportSpecifier' && keyOf(node.exported, false) === 'default') ||
      (node.type === 'MemberExpression' &&
        node.object.type === 'Identifier' &&
        node.object.name === 'module' &&
        keyOf(node.property, node.computed) === 'exports'),
  );
}
