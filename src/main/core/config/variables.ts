import { readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { parseEnv } from 'node:util';
import { StationError } from '../../../shared/errors.ts';
import { checkDocumentSize } from '../files/document.ts';
import { decodeText } from '../files/text.ts';
import { token } from '../services/token.ts';

/** The process's environment over the `.env` file, as they are now. */
export type Variables = () => Readonly<Record<string, string>>;

export const Variables = token<Variables>('Variables');

/** A variable that holds a key or a passphrase is never a setting. */
export function holdsKey(name: string): boolean {
  return /^(SIGHTLINE|C5)_SECRETKEY_|^SIGHTLINE_(SECRET_KEY|PASSPHRASE)$/i.test(name);
}

/** A comment, an empty line, or `NAME=value` with a value that may be quoted over several lines. */
const ENV_ENTRY =
  /[ \t]*(?:#.*|(?:export[ \t]+)?[\w.-]+[ \t]*=[ \t]*(?:(?:"[^"]*"|'[^']*')[ \t]*(?:#.*)?|(?![ \t"']).*))?(?:\n|$)/y;

/** The data folder's `.env`, which may be absent. */
export function readEnvFile(dataFolder: string): Record<string, string> {
  const file = join(dataFolder, '.env');
  const stats = statSync(file, { throwIfNoEntry: false });
  if (!stats?.isFile()) return {};
  checkDocumentSize(stats.size, file);
  const text = decodeText(readFileSync(file), file);
  // Node's parser passes over what it does not understand, and a setting would be lost unseen.
  for (let at = 0; at < text.length; at = ENV_ENTRY.lastIndex) {
    ENV_ENTRY.lastIndex = at;
    if (ENV_ENTRY.test(text)) continue;
    const line = text.slice(0, at).split('\n').length;
    const cause = 'write NAME=value, and close each quote';
    throw new StationError(
      'parse_failed',
      `${file}, line ${line}, column 1, is not valid: ${cause}.`,
    );
  }
  return parseEnv(text) as Record<string, string>;
}

export function readVariables(dataFolder: string): Record<string, string> {
  return { ...readEnvFile(dataFolder), ...(process.env as Record<string, string>) };
}
