import { type Command, Option } from 'commander';
import { StationError } from '../../../../shared/errors.ts';
import { type Json, valueAt } from '../../../../shared/json.ts';
import { parseDocument } from '../../../core/files/document.ts';
import { valuesOf } from '../../../secrets/edit/config-file.ts';
import { resolveKeyPath } from '../../../secrets/edit/key-path.ts';
import { readSavedText } from '../../../secrets/edit/saved-text.ts';
import { C5_MARKER, renameMarker } from '../../../secrets/forms/c5.ts';
import { Vault } from '../../../secrets/vault.ts';
import { askHidden } from '../../prompt.ts';
import { algoOption } from './gen.ts';
import { deliver, locateConfig, locateKey, placesOf } from './places.ts';

interface Flags {
  value?: string;
  file?: string;
  keyFile?: string;
  outputFile?: string;
  toStdout?: boolean;
  force?: boolean;
  secretSegment: string;
}

async function givenSecret(given: string | undefined, flags: Flags): Promise<Json> {
  const saved = flags.file === undefined ? undefined : (await readSavedText(flags.file)).text;
  const text = (given ?? flags.value ?? saved ?? (await askHidden('Secret to decrypt'))).trim();
  if (text.includes(flags.secretSegment)) return parseDocument(text, 'yaml', 'The secret');
  // rust-config-secrets gives a single value without its marker.
  return /^[1-9A-HJ-NP-Za-km-z]{28,}$/.test(text) ? `SECRET(${text})` : text;
}

async function secretInFile(file: string, keyPath: string): Promise<Json> {
  const values = valuesOf(await readSavedText(file));
  const value = valueAt(values, resolveKeyPath(values, keyPath));
  if (value !== undefined) return value;
  const advice = 'List its secrets with "sightline secret find".';
  throw new StationError('not_found', `${file} has no ${keyPath}. ${advice}`);
}

async function decrypt(command: Command): Promise<void> {
  const flags = command.opts<Flags>();
  const [first, keyPath, keyName, outputFile = flags.outputFile] = command.args;
  if (outputFile && flags.toStdout)
    command.error('error: give an output file or --to-stdout, not both');
  if (keyPath && !outputFile && !flags.toStdout) {
    command.error('error: give an output file or --to-stdout');
  }
  const value =
    first && keyPath
      ? await secretInFile(locateConfig(command, first), keyPath)
      : await givenSecret(first, flags);
  const keyFile = keyName ? locateKey(command, keyName, 'private') : flags.keyFile;
  const secret = renameMarker(value, flags.secretSegment, C5_MARKER);
  const vault = new Vault(placesOf(command, keyFile));
  await deliver(await vault.open(secret, keyPath ?? 'the command line'), outputFile, flags.force);
}

export function addDecryptCommand(secret: Command): void {
  const command: Command = secret
    .command('decrypt')
    .description('decrypt a value, or the secret at a key path of a config file')
    .usage('[options] [secret | config-file key-path [private-key [output-file]]]')
    .argument('[config-file]', 'a JSON, YAML or TOML file; alone, the secret itself')
    .argument('[key-path]', 'such as mqtt.password, users[0].token or users[name="a"].token')
    .argument('[private-key]', "a key file (default: the station's keys)")
    .argument('[output-file]', 'where to write the plaintext')
    .addOption(
      new Option('-v, --value <secret>', 'the secret (default: ask for it)').conflicts('file'),
    )
    .option('-f, --file <path>', 'a file that holds the secret and nothing else')
    .option('--key-file <path>', "the key to decrypt with (default: the station's keys)")
    .option('--to-stdout', 'print the plaintext')
    .option('--output-file <path>', 'where to write the plaintext')
    .option('-y, --force', 'replace an output file that exists')
    .option('--config-root-dir <dir>', 'the folder of the config file')
    .option('--private-key-dir <dir>', 'the folder of the private key')
    .option('--secret-segment <key>', 'the key that marks a secret', C5_MARKER)
    .addOption(algoOption('ecies_x25519'))
    .option('--output-encoding <name>', 'has no effect, as in c5cli')
    .action(() => decrypt(command));
}
