import type { Command } from 'commander';
import { reasonOf } from '../../../../shared/errors.ts';
import { type Json, valueAt } from '../../../../shared/json.ts';
import { readSavedText } from '../../../secrets/edit/saved-text.ts';
import { C5_MARKER } from '../../../secrets/forms/c5.ts';
import { secretsIn } from '../../../secrets/search.ts';
import { Vault } from '../../../secrets/vault.ts';
import { printable, printJson, printTable } from '../../output.ts';
import { filesToSearch, placesOf } from './places.ts';

interface Row {
  file: string;
  where: string;
  form: string;
  /** The name of a `.c5encval`'s key. */
  key: string | null;
  /** False for `ENCRYPT(...)` and for the algorithm `base64`. */
  encrypted: boolean;
  /** From `verify` only. */
  problem?: string | null;
}

function describe(value: Json, vault: Vault): Pick<Row, 'form' | 'key' | 'encrypted'> {
  const key = valueAt(value, [C5_MARKER, 1]);
  const unmarked = typeof value === 'string' && value.includes('ENCRYPT(');
  return {
    form: vault.formOf(value)?.name ?? '',
    key: typeof key === 'string' ? key : null,
    encrypted: !unmarked && valueAt(value, [C5_MARKER, 0]) !== 'base64',
  };
}

/** A file that cannot be read fails the command, but does not hide the secrets of the others. */
async function search(paths: string[], command: Command, verify: boolean): Promise<Row[]> {
  const vault = new Vault(placesOf(command, command.opts().keyFile));
  const rows: Row[] = [];
  for (const file of new Set(await filesToSearch(command, paths))) {
    try {
      for (const { where, value } of secretsIn(await readSavedText(file), vault)) {
        const row: Row = { file, where, ...describe(value, vault) };
        if (verify) row.problem = await vault.open(value, where).then(() => null, reasonOf);
        rows.push(row);
      }
    } catch (error) {
      console.error(reasonOf(error));
      process.exitCode = 1;
    }
  }
  return rows;
}

function stateOf({ problem, encrypted }: Row): string {
  if (problem) return 'failed';
  if (!encrypted) return 'not encrypted';
  return problem === null ? 'opens' : '';
}

export function addFindCommands(secret: Command): void {
  const add = (name: string, description: string): Command =>
    secret
      .command(name)
      .description(description)
      .argument('[paths...]', "files and folders (default: the station's settings files)")
      .option('--json', 'print JSON')
      .action(async (paths: string[], { json }: { json?: boolean }, command: Command) => {
        const rows = await search(paths, command, name === 'verify');
        const cells = rows.map((row) => [
          row.file,
          row.where,
          row.form,
          row.key ?? '',
          stateOf(row),
        ]);
        if (json) printJson(rows);
        else if (rows.length === 0) console.error('No secret was found.');
        else printTable(['FILE', 'WHERE', 'FORM', 'KEY', 'STATE'], cells);
        for (const { file, problem } of rows.filter((row) => row.problem)) {
          console.error(printable(`${file}: ${problem}`));
          process.exitCode = 1;
        }
      });
  add('find', 'list the secrets in files, without opening them');
  add('verify', 'check that each secret opens, without showing it').option(
    '--key-file <path>',
    "the key to try (default: the station's keys)",
  );
}
