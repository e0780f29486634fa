import { extname } from 'node:path';
import { getNodeValue, type ParseError, parseTree, printParseErrorCode } from 'jsonc-parser';
import { parse as parseToml, TomlError } from 'smol-toml';
import { parse as parseYaml, YAMLError } from 'yaml';
import { StationError } from '../../../shared/errors.ts';
import {
  type Json,
  MAX_DOCUMENT_BYTES,
  MAX_DOCUMENT_DEPTH,
  nestsDeeperThan,
} from '../../../shared/json.ts';

export type DocumentFormat = 'json' | 'yaml' | 'toml';

const formats: Record<string, DocumentFormat> = {
  '.json': 'json',
  '.yaml': 'yaml',
  '.yml': 'yaml',
  '.toml': 'toml',
};

export function formatOf(name: string): DocumentFormat | undefined {
  return formats[extname(name).toLowerCase()];
}

/** A place and a cause. The parsers' own messages quote the file, which may hold a password. */
class SyntaxFault extends Error {
  readonly place: { line: number; column: number };

  constructor(cause: string, place: { line: number; column: number }) {
    super(cause);
    this.place = place;
  }
}

function placeOf(text: string, offset: number): SyntaxFault['place'] {
  const lines = text.slice(0, offset).split('\n');
  return { line: lines.length, column: (lines.at(-1)?.length ?? 0) + 1 };
}

const jsonAdvice: Record<string, string> = {
  InvalidEscapeCharacter: 'a backslash must be written twice',
  InvalidUnicode: 'a backslash must be written twice',
  InvalidSymbol: 'names and text need straight double quotes',
};

const parsers: Record<DocumentFormat, (text: string) => unknown> = {
  json(text) {
    const errors: ParseError[] = [];
    const tree = parseTree(text, errors, { allowTrailingComma: true, allowEmptyContent: true });
    if (!errors[0]) return tree ? getNodeValue(tree) : null;
    const code = printParseErrorCode(errors[0].error);
    const cause = jsonAdvice[code] ?? code.replaceAll(/\B(?=[A-Z])/g, ' ').toLowerCase();
    throw new SyntaxFault(cause, placeOf(text, errors[0].offset));
  },
  yaml(text) {
    try {
      return parseYaml(text, { merge: true, logLevel: 'error' });
    } catch (error) {
      if (!(error instanceof YAMLError)) throw error;
      const cause = error.code.toLowerCase().replaceAll('_', ' ');
      throw new SyntaxFault(cause, placeOf(text, error.pos[0]));
    }
  },
  toml(text) {
    try {
      return parseToml(text, { integersAsBigInt: 'asNeeded' });
    } catch (error) {
      if (!(error instanceof TomlError)) throw error;
      const [cause = ''] = error.message.replace('Invalid TOML document: ', '').split('\n');
      throw new SyntaxFault(cause, error);
    }
  },
};

export function checkDocumentSize(bytes: number, name: string): void {
  if (bytes <= MAX_DOCUMENT_BYTES) return;
  throw new StationError('too_large', `${name} exceeds ${MAX_DOCUMENT_BYTES / 2 ** 20} MiB.`);
}

/** JSON may have comments and trailing commas. An empty document is null. */
export function parseDocument(text: string, format: DocumentFormat, name: string): Json {
  checkDocumentSize(text.length, name);
  const refuse = (where: string, cause: string): StationError =>
    new StationError(
      'parse_failed',
      `${name}${where} is not valid ${format.toUpperCase()}: ${cause}.`,
    );
  let json: string;
  try {
    // Dates and very large integers become text.
    const value = parsers[format](text);
    json = JSON.stringify(value, (_, item) => (typeof item === 'bigint' ? `${item}` : item));
  } catch (error) {
    if (error instanceof SyntaxFault) {
      throw refuse(`, line ${error.place.line}, column ${error.place.column},`, error.message);
    }
    throw refuse(
      '',
      `it nests deeper than ${MAX_DOCUMENT_DEPTH} levels, or has a bad alias or too many`,
    );
  }
  const value: Json = JSON.parse(json);
  if (!nestsDeeperThan(value, MAX_DOCUMENT_DEPTH)) return value;
  throw refuse('', `it nests deeper than ${MAX_DOCUMENT_DEPTH} levels`);
}
