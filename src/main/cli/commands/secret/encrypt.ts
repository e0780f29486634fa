import { isUtf8 } from 'node:buffer';
import { resolve } from 'node:path';
import { type Command, Option } from 'commander';
import { reasonOf, StationError } from '../../../../shared/errors.ts';
import { isObject, type Json, valueAt } from '../../../../shared/json.ts';
import { valuesOf, withValue } from '../../../secrets/edit/config-file.ts';
import { oneLine } from '../../../secrets/edit/flow.ts';
import { resolveKeyPath } from '../../../secrets/edit/key-path.ts';
import {
  readIfPresent,
  readPresent,
  replaceFile,
  SavedText,
  saveEdit,
} from '../../../secrets/edit/saved-text.ts';
import { atKey, sealAt } from '../../../secrets/forms/at.ts';
import { C5_MARKER, renameMarker, sealC5 } from '../../../secrets/forms/c5.ts';
import { sealForHost } from '../../../secrets/forms/host.ts';
import { inlineKey, sealInline } from '../../../secrets/forms/inline.ts';
import { readKeyring, storeInKeyring } from '../../../secrets/forms/keyring.ts';
import type { KeyPlaces } from '../../../secrets/keys.ts';
import { stationKey } from '../../../secrets/station-key.ts';
import { Vault } from '../../../secrets/vault.ts';
import { askHidden } from '../../prompt.ts';
import { algoOption } from './gen.ts';
import { locateConfig, locateKey, placesOf, recipientIn } from './places.ts';

interface Flags {
  value?: string;
  file?: string;
  reencrypt?: boolean;
  oldPrivateKeyFile?: string;
  form: 'c5' | 'inline' | 'keyring' | 'host' | 'at';
  keyFile?: string;
  name?: string;
  secretSegment: string;
  commit?: boolean;
  outputFile?: string;
}

/** Gives the secret, and what must be stored elsewhere once it is kept. */
type Seal = (plaintext: Uint8Array) => Promise<{ secret: Json; store?: () => Promise<unknown> }>;

async function sealerFor(flags: Flags, places: KeyPlaces, name: string): Promise<Seal> {
  const { form, secretSegment } = flags;
  if (form === 'c5') {
    const { keyFile, dataFolder } = places;
    const recipient = await (keyFile ? recipientIn(keyFile) : stationKey(dataFolder));
    return async (bytes) => ({
      secret: renameMarker(sealC5(recipient, bytes), C5_MARKER, secretSegment),
    });
  }
  if (form === 'inline' || form === 'at') {
    const [kind, seal] = form === 'at' ? [atKey, sealAt] : [inlineKey, sealInline];
    const key = await kind.current(places);
    return async (bytes) => ({ secret: seal(key, bytes) });
  }
  if (form === 'keyring') {
    try {
      await readKeyring(name);
      return async (bytes) => ({
        secret: `keyring:${name}`,
        store: () => storeInKeyring(name, Buffer.from(bytes).toString()),
      });
    } catch (error) {
      console.error(`${reasonOf(error)}\nFalling back to an enc:v2: value.`);
    }
  }
  console.error('Unless SIGHTLINE_PASSPHRASE is set, the host and user names open an enc: value.');
  return async (bytes) => ({ secret: await sealForHost(places.variables, bytes) });
}

async function givenPlaintext({ value, file }: Flags): Promise<Uint8Array> {
  if (file !== undefined) return readPresent(file);
  if (value !== undefined) return Buffer.from(value);
  const typed = await askHidden('Value to encrypt', { confirm: true });
  if (typed) return Buffer.from(typed);
  throw new StationError('invalid_input', 'The value is empty. If it is meant to be, add -v "".');
}

function checked(plaintext: Uint8Array, { form }: Flags): Uint8Array {
  if (form === 'c5' || form === 'at' || isUtf8(plaintext)) return plaintext;
  throw new StationError('invalid_input', `The ${form} form holds UTF-8 text only. Use --form c5.`);
}

async function encryptValue(flags: Flags, command: Command): Promise<void> {
  if (flags.reencrypt || flags.commit) command.error('error: name a config file and a key path');
  if (flags.form === 'keyring' && !flags.name) command.error('error: --form keyring needs --name');
  const seal = await sealerFor(flags, placesOf(command, flags.keyFile), flags.name ?? '');
  const { secret, store } = await seal(checked(await givenPlaintext(flags), flags));
  await store?.();
  console.log(typeof secret === 'string' ? secret : oneLine(secret));
}

/** What stands at the key path now: a secret, or a value that is still in clear. */
function currentPlaintext(
  old: Json | undefined,
  keyPath: string,
  vault: Vault,
): Promise<Uint8Array> | Buffer {
  if (old !== undefined && vault.isSecret(old)) return vault.open(old, keyPath);
  // A number may not read back as it was written: 007, 1.10.
  if (typeof old === 'string' && !old.includes('${')) return Buffer.from(old);
  throw new StationError('not_found', `${keyPath} holds neither a secret nor plain text. Use -v.`);
}

async function encryptInFile(args: string[], flags: Flags, command: Command): Promise<void> {
  const [name = '', keyPath = ''] = [args[0], args.at(-1)];
  const keyFile = args.length === 3 ? locateKey(command, args[1] ?? '', 'public') : flags.keyFile;
  const file = locateConfig(command, name);
  const before = await (flags.reencrypt ? readPresent(file) : readIfPresent(file));
  const original = new SavedText(file, before ?? Buffer.alloc(0));
  const values = valuesOf(original);
  const path = resolveKeyPath(values, keyPath);
  const vault = new Vault(placesOf(command, flags.oldPrivateKeyFile));
  const old = renameMarker(valueAt(values, path) ?? null, flags.secretSegment, C5_MARKER);
  if (
    (isObject(old) || Array.isArray(old)) &&
    Object.keys(old).length > 0 &&
    !vault.isSecret(old)
  ) {
    const text = `${keyPath} holds other values, which would be lost. Name one of them.`;
    throw new StationError('conflict', text);
  }

  const seal = await sealerFor(flags, placesOf(command, keyFile), flags.name ?? keyPath);
  const plaintext = flags.reencrypt ? currentPlaintext(old, keyPath, vault) : givenPlaintext(flags);
  const { secret, store } = await seal(checked(await plaintext, flags));
  const edited = withValue(original, path, secret);
  if (!flags.commit) {
    process.stdout.write(edited.text);
    return console.error(`This was a dry run. Add --commit to write ${file}.`);
  }
  await store?.();
  if (flags.outputFile) await replaceFile(resolve(flags.outputFile), edited.bytes);
  else await saveEdit(before, edited);
  console.error(`Encrypted ${keyPath} in ${flags.outputFile ?? file}.`);
}

function encrypt(command: Command): Promise<void> {
  const [args, flags] = [command.args, command.opts<Flags>()];
  if (args.length === 1) command.error('error: add a key path, or give a value with -v');
  if (flags.outputFile && !flags.commit) command.error('error: --output-file needs --commit');
  return args.length === 0 ? encryptValue(flags, command) : encryptInFile(args, flags, command);
}

export function addEncryptCommand(secret: Command): void {
  const command: Command = secret
    .command('encrypt')
    .description('encrypt a value and print it, or put it at a key path of a config file')
    .usage('[options] [config-file [public-key] key-path]')
    .argument('[config-file]', 'a JSON, YAML or TOML file; it is made if absent')
    .argument('[public-key]', "a key file (default: the station's key)")
    .argument('[key-path]', 'such as mqtt.password, users[0].token or users[name="a"].token')
    .addOption(
      new Option('-v, --value <text>', 'the value (default: ask for it)').conflicts('file'),
    )
    .option('-f, --file <path>', "encrypt this file's bytes")
    .addOption(
      new Option(
        '--reencrypt',
        'encrypt what is at the key path now, be it a secret or text',
      ).conflicts(['value', 'file']),
    )
    .option('--old-private-key-file <path>', "for --reencrypt (default: the station's keys)")
    .addOption(
      new Option('--form <form>', 'the form of the secret')
        .choices(['c5', 'inline', 'keyring', 'host', 'at'])
        .default('c5'),
    )
    .option('--key-file <path>', "the key to encrypt with (default: the station's)")
    .option('--name <name>', "the keyring entry's name (default: the key path)")
    .option('--commit', 'write the file; without it, the result is only printed')
    .option('--output-file <path>', 'write here and leave the config file as it is')
    .option('--config-root-dir <dir>', 'the folder of the config file')
    .option('--public-key-dir <dir>', 'the folder of the public key')
    .option('--secret-segment <key>', 'the key that marks a secret', C5_MARKER)
    .addOption(algoOption('ecies_x25519'))
    .option('--encoding <name>', 'has no effect, as in c5cli')
    .action(() => encrypt(command));
}
