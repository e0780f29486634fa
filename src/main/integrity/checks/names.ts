import type { Node } from '@babel/types';
import type { Edit } from '../findings.ts';
import { bare, importedBy, keyOf, type Source, textOf } from '../source.ts';
import type { Context } from './context.ts';

export function checkImports(source: Source, { framework, leadsIntoSightline }: Context): void {
  for (const { node } of source.visits) {
    const specifier = importedBy(node) ?? '';
    const isPast = /^sightline(\/|$)/.test(specifier)
      ? !framework.modules.includes(specifier)
      : leadsIntoSightline(specifier);
    if (!isPast) continue;
    source.report(node, {
      severity: 'high',
      category: 'sdk-bypass',
      breaksUpdates: true,
      message: `${specifier} is a file of Sightline's own, which any update may move or change.`,
      suggestedFix: "Import from 'sightline/sdk' or 'sightline/unstable'.",
    });
  }
}

/** `replacement` is a global such as `Array.isArray`, or a `.sibling` of the deprecated member. */
function editsFor(
  source: Source,
  call: Node & { callee: Node; arguments: Node[] },
  replacement: string | undefined,
): Edit[] | undefined {
  const callee = bare(call.callee);
  const at = (from: Node, to: Node, text: string): Edit[] => [
    { start: from.start ?? 0, end: to.end ?? 0, text },
  ];
  if (replacement?.startsWith('.')) {
    return callee.type === 'MemberExpression' && !callee.computed
      ? at(callee.property, callee.property, replacement.slice(1))
      : undefined;
  }
  // What the old constructor did depends on its argument, so that must be in plain sight.
  const [first] = call.arguments;
  const byArgument =
    first?.type === 'NumericLiteral'
      ? 'Buffer.alloc'
      : textOf(first) !== undefined || first?.type === 'ArrayExpression'
        ? 'Buffer.from'
        : undefined;
  const text = replacement === 'Buffer.from' ? byArgument : replacement;
  return text && callee === call.callee && !source.bindings.has(text.split('.')[0] ?? '')
    ? at(call, callee, text)
    : undefined;
}

/** Forbidden and deprecated calls, and switched-off checks of certificates. */
export function checkCalls(
  source: Source,
  { framework: { forbidden, deprecated } }: Context,
): void {
  for (const { node } of source.visits) {
    if (
      node.type === 'ObjectProperty' &&
      keyOf(node.key, node.computed) === 'rejectUnauthorized' &&
      node.value.type === 'BooleanLiteral' &&
      !node.value.value
    ) {
      source.report(node, {
        severity: 'high',
        category: 'safety-bypass',
        breaksUpdates: false,
        message: 'Any certificate is accepted.',
        suggestedFix: "Give the peer's certificate as `ca`.",
      });
    }
    if (
      node.type !== 'CallExpression' &&
      node.type !== 'NewExpression' &&
      node.type !== 'OptionalCallExpression'
    )
      continue;
    const callee = bare(node.callee);
    const name = source
      .nameOf(callee.type === 'SequenceExpression' ? (callee.expressions.at(-1) as Node) : callee)
      ?.replace(/\.(call|apply)$/, '');
    const ban = forbidden.find((rule) => rule.name === name);
    if (ban)
      source.report(node, {
        severity: ban.severity,
        category: ban.category,
        message: `${ban.name}: ${ban.reason}`,
        suggestedFix: ban.alternative,
        breaksUpdates: false,
      });
    const old = deprecated.find((rule) => rule.name === name);
    if (!old) continue;
    source.report(node, {
      severity: old.removed_in ? 'medium' : 'low',
      category: 'deprecated-use',
      breaksUpdates: old.removed_in !== undefined,
      message: `${old.name} is deprecated. ${old.reason}`,
      suggestedFix: old.alternative,
      removedIn: old.removed_in,
      edits: source.nameOf(callee) === name ? editsFor(source, node, old.replacement) : undefined,
    });
  }
}
