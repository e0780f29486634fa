import { extname } from 'node:path';
import { getNodeValue, type ParseError, parseTree, printParseErrorCode } from 'jsonc-parser';
import { parse as parseToml, TomlError } from 'smol-toml';
import { parse as parseYaml, YAMLError } from 'yaml';
import { StationError } from '../../../../shared/errors.ts';
import { type Json, MAX_DOCUMENT_DEPTH, nestsDeeperThan } from '../../../../shared/json.ts';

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

/** The parsers' own messages quote the file, which may hold a password. */
export function parseDocument(text: string, format: DocumentFormat, name: string): Json {
  const refuse = (where: string, cause: string): StationError =>
    new StationError(
      'parse_failed',
      `${name}${where} is not valid ${format.toUpperCase()}: ${cause}.`,
    );
  const at = (offset: number): string => {
    const lines = text.slice(0, offset).split('\n');
    return `, line ${lines.length}, column ${(lines.at(-1)?.length ?? 0) + 1},`;
  };
  const errors: ParseError[] = [];
  let value: Json;
  try {
    const tree =
      format === 'json' &&
      parseTree(text, errors, { allowTrailingComma: true, allowEmptyContent: true });
    if (format === 'toml') value = parseToml(text, { integersAsBigInt: 'asNeeded' }) as Json;
    else if (format === 'yaml') value = parseYaml(text, { merge: true, logLevel: 'error' });
    else value = tree ? getNodeValue(tree) : null;
  } catch (error) {
    if (error instanceof YAMLError)
      throw refuse(at(error.pos[0]), error.code.toLowerCase().replaceAll('_', ' '));
    if (!(error instanceof TomlError))
      throw refuse('', 'its nesting or its aliases cannot be followed');
    throw refuse(
      `, line ${error.line}, column ${error.column},`,
      error.message.split('\n')[0] ?? '',
    );
  }
  if (errors[0]) throw refuse(at(errors[0].offset), printParseErrorCode(errors[0].error));
  if (nestsDeeperThan(value, MAX_DOCUMENT_DEPTH))
    throw refuse('', `it nests deeper than ${MAX_DOCUMENT_DEPTH} levels`);
  // Dates and very large integers become text.
  return JSON.parse(
    JSON.stringify(value, (_, item) => (typeof item === 'bigint' ? `${item}` : item)),
  );
}
