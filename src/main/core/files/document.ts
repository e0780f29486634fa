import { extname } from 'node:path';
import { getNodeValue, type ParseError, parseTree, printParseErrorCode } from 'jsonc-parser';
import { parse as parseToml, TomlError } from 'smol-toml';
import { parse as parseYaml, YAMLError } from 'yaml';
import { phraseOfError, StationError } from '../../../shared/errors.ts';
import {
  type Json,
  MAX_DOCUMENT_BYTES,
  MAX_DOCUMENT_DEPTH,
  nestsDeeperThan,
} from '../../../shared/json.ts';
import { phrase } from '../../../shared/phrase.ts';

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
  throw new StationError(
    'too_large',
    phrase('file.too-large', '{name} exceeds {limit} MiB.', {
      name,
      limit: MAX_DOCUMENT_BYTES / 2 ** 20,
    }),
  );
}

/** JSON may have comments and trailing commas. An empty document is null. */
export function parseDocument(text: string, format: DocumentFormat, name: string): Json {
  checkDocumentSize(text.length, name);
  const about = { name, format: format.toUpperCase() };
  const limit = MAX_DOCUMENT_DEPTH;
  let json: string;
  try {
    // Dates and very large integers become text.
    const value = parsers[format](text);
    json = JSON.stringify(value, (_, item) => (typeof item === 'bigint' ? `${item}` : item));
  } catch (error) {
    if (error instanceof SyntaxFault) {
      const { line, column } = error.place;
      throw new StationError(
        'parse_failed',
        phrase(
          'file.syntax',
          '{name}, line {line}, column {column}, is not valid {format}: {cause}.',
          { ...about, line, column, cause: phraseOfError(error) },
        ),
      );
    }
    throw new StationError(
      'parse_failed',
      phrase(
        'file.too-deep-or-alias',
        '{name} is not valid {format}: it nests deeper than {limit} levels, or has a bad alias or too many.',
        { ...about, limit },
      ),
    );
  }
  const value: Json = JSON.parse(json);
  if (!nestsDeeperThan(value, MAX_DOCUMENT_DEPTH)) return value;
  throw new StationError(
    'parse_failed',
    phrase('file.too-deep', '{name} is not valid {format}: it nests deeper than {limit} levels.', {
      ...about,
      limit,
    }),
  );
}
