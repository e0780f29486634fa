import { parse } from '@babel/parser';
import type { File, Node } from '@babel/types';
import type { Finding } from './findings.ts';

export type Visit = { node: Node; parent: Node | undefined };
type Report = Omit<Finding, 'file' | 'line' | 'excerpt'>;

const isNode = (value: unknown): value is Node => typeof (value as Node | null)?.type === 'string';

/** The text of a string, of a template without parts, or of a plain key. */
export function textOf(node: Node | null | undefined): string | undefined {
  if (node?.type === 'StringLiteral') return node.value;
  return node?.type === 'TemplateLiteral' && node.expressions.length === 0
    ? (node.quasis[0]?.value.cooked ?? undefined)
    : undefined;
}

export function keyOf(key: Node, computed: boolean | null | undefined): string | undefined {
  return key.type === 'Identifier' && !computed ? key.name : textOf(key);
}

/** Without the types and brackets that stand around it. */
export function bare(node: Node): Node {
  return /^(TS(As|Satisfies|NonNull)Expression|TSTypeAssertion|ParenthesizedExpression)$/.test(
    node.type,
  ) &&
    'expression' in node &&
    isNode(node.expression)
    ? bare(node.expression)
    : node;
}

/** The module that a node imports, in any of the ways that there are. */
export function importedBy(node: Node): string | undefined {
  if (
    /^(Import|ExportNamed|ExportAll)Declaration$|^ImportExpression$/.test(node.type) &&
    'source' in node
  )
    return textOf(node.source);
  if (node.type === 'TSImportType') return textOf(node.argument);
  if (node.type === 'TSExternalModuleReference') return textOf(node.expression);
  return node.type === 'CallExpression' &&
    node.callee.type === 'Identifier' &&
    node.callee.name === 'require'
    ? textOf(node.arguments[0])
    : undefined;
}

/** One file as syntax. */
export class Source {
  readonly file: string;
  readonly text: string;
  readonly tree: File;
  readonly visits: Visit[] = [];
  readonly findings: Finding[] = [];
  /** What each name that the file declares stands for: an import's full name, or null. */
  readonly bindings = new Map<string, string | null>();
  readonly #moduleName: (specifier: string) => string;
  readonly #parents = new Map<Node, Node | undefined>();

  /** Throws for a syntax error. `moduleName` gives the name by which rules know an import. */
  constructor(file: string, text: string, moduleName: (specifier: string) => string) {
    this.file = file;
    this.text = text;
    this.#moduleName = moduleName;
    const plugins = [
      ...(/\.[cm]?tsx?$/.test(file) ? (['typescript'] as const) : []),
      ...(file.endsWith('x') ? (['jsx'] as const) : []),
    ];
    this.tree = parse(text, {
      sourceType: 'unambiguous',
      createImportExpressions: true,
      allowReturnOutsideFunction: true,
      allowAwaitOutsideFunction: true,
      plugins,
    });
    for (
      const stack: Visit[] = [{ node: this.tree.program, parent: undefined }];
      stack.length > 0;
    ) {
      const visit = stack.pop() as Visit;
      this.visits.push(visit);
      this.#parents.set(visit.node, visit.parent);
      const children = Object.entries(visit.node).flatMap(([key, value]) =>
        key.endsWith('Comments') ? [] : [value].flat(),
      );
      for (const node of children.filter(isNode).reverse())
        stack.push({ node, parent: visit.node });
    }
    for (const visit of this.visits) this.#declare(visit);
  }

  parentOf(node: Node | undefined): Node | undefined {
    return node && this.#parents.get(node);
  }

  /** The full name of what an expression reaches, if it begins at a global or an import. */
  nameOf(given: Node): string | undefined {
    const node = bare(given);
    if (node.type === 'Identifier')
      return this.bindings.has(node.name) ? (this.bindings.get(node.name) ?? undefined) : node.name;
    if (node.type === 'AwaitExpression') return this.nameOf(node.argument);
    const imported = importedBy(node);
    if (imported) return this.#moduleName(imported);
    if (node.type !== 'MemberExpression' && node.type !== 'OptionalMemberExpression')
      return undefined;
    const [owner, key] = [this.nameOf(node.object), keyOf(node.property, node.computed)];
    if (!owner || !key) return undefined;
    return ['globalThis', 'global'].includes(owner) ? key : `${owner}.${key}`;
  }

  /** `// integrity-allow CATEGORY: why` on the line before lets all but a critical finding pass. */
  report(node: Node, finding: Report): void {
    const line = node.loc?.start.line ?? 1;
    const allowance = new RegExp(`^\\s*integrity-allow ${finding.category}: \\S`);
    const isAllowed = this.tree.comments?.some(
      ({ value, loc }) => loc?.end.line === line - 1 && allowance.test(value),
    );
    if (isAllowed && finding.severity !== 'critical') return;
    const excerpt = this.text
      .split(/\r\n?|\n/)
      [line - 1]?.trim()
      .slice(0, 200);
    this.findings.push({ ...finding, file: this.file, line, excerpt });
  }

  #declare({ node, parent }: Visit): void {
    if (parent?.type === 'ImportDeclaration' && 'local' in node && node.local) {
      const member = node.type === 'ImportSpecifier' ? keyOf(node.imported, false) : 'default';
      const module = this.#moduleName(parent.source.value);
      this.bindings.set(node.local.name, member === 'default' ? module : `${module}.${member}`);
    } else if (node.type === 'VariableDeclarator') {
      this.#bind(node.id, (node.init && this.nameOf(node.init)) ?? null);
    } else {
      if ('params' in node) for (const parameter of node.params) this.#bind(parameter, null);
      if (/^(Function|Class)Declaration$/.test(node.type) && 'id' in node && node.id)
        this.#bind(node.id, null);
    }
  }

  #bind(pattern: Node, name: string | null): void {
    if (pattern.type === 'Identifier') this.bindings.set(pattern.name, name);
    if (pattern.type === 'AssignmentPattern') this.#bind(pattern.left, name);
    for (const property of pattern.type === 'ObjectPattern' ? pattern.properties : []) {
      if (property.type === 'ObjectProperty')
        this.#bind(property.value, name && `${name}.${keyOf(property.key, property.computed)}`);
    }
  }
}
