import type { z } from 'zod';
import type { SettingSource } from '../../../shared/contract/service.ts';
import { describeProblems, StationError } from '../../../shared/errors.ts';
import type { Json } from '../../../shared/json.ts';
import {
  isTree,
  keyOf,
  type Leaf,
  leavesOf,
  type Node,
  nodeAt,
  type Path,
  pathOf,
  plainOf,
} from './tree.ts';
import { readAs } from './typed.ts';

/**
 * Settings by dotted key. Reading throws `not_found`, `wrong_type`, or `decryption_failed` for a
 * secret that does not open.
 */
export class ConfigView {
  readonly #root: () => Node;
  readonly #prefix: Path;

  constructor(root: () => Node, prefix: Path = []) {
    this.#root = root;
    this.#prefix = prefix;
  }

  /** A value, or all that is below the key. With a schema it has that type. */
  get(key: string): Json;
  get<T>(key: string, schema: z.ZodType<T>): T;
  get(key: string, schema?: z.ZodType): unknown {
    const node = this.#existing(key);
    return schema ? this.#typed(node, key, schema) : structuredClone(plainOf(node, readable));
  }

  /** Exactly what a secret or a raw file holds. Other text comes as UTF-8. */
  getBytes(key: string): Uint8Array {
    const leaf = this.#leaf(key);
    const value = readable(leaf);
    const text = leaf.text ?? value;
    if (leaf.bytes) return Uint8Array.from(leaf.bytes);
    if (typeof text === 'string') return new TextEncoder().encode(text);
    throw new StationError('wrong_type', `${this.#fullKey(key)} holds neither text nor bytes.`);
  }

  /** Like `get`, but a section that nobody has set counts as empty, so its defaults apply. */
  section<T>(key: string, schema: z.ZodType<T>): T {
    return this.#typed(sectionNode(this.#find(key)), key, schema);
  }

  /** Whether the key itself holds a value. */
  exists(key: string): boolean {
    const node = this.#find(key);
    return node !== undefined && !isTree(node);
  }

  /** Whether the key holds a value or has any below it. */
  pathExists(key: string): boolean {
    return leavesOf(this.#find(key)).length > 0;
  }

  /** The keys of all values at or below the prefix, sorted. */
  keys(prefix = ''): string[] {
    return leavesOf(this.#find(prefix), pathOf(prefix))
      .map(([path]) => keyOf(path))
      .sort();
  }

  /** A view of what is below the key. It follows later changes. */
  branch(key: string): ConfigView {
    return new ConfigView(this.#root, this.#pathOf(key));
  }

  sourceOf(key: string): SettingSource {
    return this.#leaf(key).source;
  }

  #pathOf(key: string): Path {
    return [...this.#prefix, ...pathOf(key)];
  }

  #fullKey(key: string): string {
    return keyOf(this.#pathOf(key));
  }

  #find(key: string): Node | undefined {
    return nodeAt(this.#root(), this.#pathOf(key));
  }

  #existing(key: string): Node {
    const node = this.#find(key);
    if (node) return node;
    throw new StationError('not_found', `There is no setting ${this.#fullKey(key)}.`);
  }

  #leaf(key: string): Leaf {
    const node = this.#existing(key);
    if (!isTree(node)) return node;
    throw new StationError('wrong_type', `${this.#fullKey(key)} is a section, not one value.`);
  }

  #typed<T>(node: Node, key: string, schema: z.ZodType<T>): T {
    for (const [, leaf] of leavesOf(node)) readable(leaf);
    const reading = readAs(node, this.#pathOf(key), schema);
    if (!reading.problems) return reading.value;
    const fields = reading.problems;
    throw new StationError('wrong_type', describeProblems(fields), { fields });
  }
}

function readable({ value, error }: Leaf): Json {
  if (error) throw error;
  return value;
}

/** YAML gives null for a section whose lines are all comments. */
export function sectionNode(node: Node | undefined): Node {
  const unset = node === undefined || (!isTree(node) && node.value === null && !node.error);
  return unset ? new Map() : node;
}
