import { type Node, parseTree } from 'jsonc-parser';
import { StationError } from '../../shared/errors.ts';
import type { Json } from '../../shared/json.ts';
import { type Phrase, phrase } from '../../shared/phrase.ts';
import { parseDocument } from '../core/files/document.ts';
import type { JsonText } from './model.ts';

const STRING = String.raw`"[^"\\]*(?:\\.[^"\\]*)*"`;

/** A part of a JSON document that keeps the order of its keys and the spelling of its numbers. */
export class ExactJson {
  readonly #node: Node | undefined;
  readonly #source: string;
  readonly #name: string;

  /** Takes what `parseDocument` takes, and gives its plain value too. */
  static parse(text: string, name: string): { exact: ExactJson; value: Json } {
    const value = parseDocument(text, 'json', name);
    const tree = parseTree(text, [], { allowTrailingComma: true });
    return { value, exact: new ExactJson(tree, text, name) };
  }

  private constructor(node: Node | undefined, source: string, name: string) {
    this.#node = node;
    this.#source = source;
    this.#name = name;
  }

  /** Empty unless it is an object. */
  get fields(): Map<string, ExactJson> {
    const fields = new Map<string, ExactJson>();
    if (this.#node?.type !== 'object') return fields;
    for (const { children: [key, value] = [], offset } of this.#node.children ?? []) {
      if (fields.has(key?.value))
        throw this.#fault(
          offset,
          phrase('file.key-twice', 'has "{key}" twice', { key: key?.value }),
        );
      fields.set(key?.value, new ExactJson(value, this.#source, this.#name));
    }
    return fields;
  }

  /** Without spaces and comments. */
  get text(): JsonText {
    const { type, children = [], value = null, offset = 0, length = 0 } = this.#node ?? {};
    if (type === 'object')
      return objectText([...this.fields].map(([key, { text }]) => [key, text]));
    if (type === 'array') {
      return `[${children.map((item) => new ExactJson(item, this.#source, this.#name).text).join()}]`;
    }
    if (type !== 'number') return JSON.stringify(value);
    if (!Number.isFinite(value))
      throw this.#fault(offset, phrase('file.huge-number', 'has a number that is too large'));
    return this.#source.slice(offset, offset + length);
  }

  #fault(offset: number, what: Phrase): StationError {
    const line = this.#source.slice(0, offset).split('\n').length;
    return new StationError(
      'parse_failed',
      phrase('file.fault', '{name}, line {line}, {what}.', { name: this.#name, line, what }),
    );
  }
}

/** A field without a value is left out. */
export function objectText(fields: Iterable<readonly [string, JsonText | undefined]>): JsonText {
  const given = [...fields].filter(([, text]) => text !== undefined);
  return `{${given.map(([key, text]) => `${JSON.stringify(key)}:${text}`).join()}}`;
}

/** Lays out text that has no spaces, with two spaces a level. */
export function indented(text: JsonText): string {
  let depth = 0;
  const newLine = (): string => `\n${'  '.repeat(depth)}`;
  return `${text.replaceAll(new RegExp(String.raw`${STRING}|\{\}|\[\]|[{}[\],:]`, 'g'), (token) => {
    if (token === '{' || token === '[') depth++;
    if (token === '}' || token === ']') depth--;
    if (token === '}' || token === ']') return newLine() + token;
    if (token === ':') return ': ';
    return token.length === 1 ? token + newLine() : token;
  })}\n`;
}

/** Replaces each string or key that is, as a whole, one of these. */
export function replaceStrings(
  text: JsonText,
  replacements: ReadonlyMap<string, string>,
): JsonText {
  return text.replaceAll(new RegExp(STRING, 'g'), (token) => {
    const replacement = replacements.get(token.slice(1, -1));
    return replacement === undefined ? token : JSON.stringify(replacement);
  });
}
