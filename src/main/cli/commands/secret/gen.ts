import { generateKeyPairSync } from 'node:crypto';
import { mkdir } from 'node:fs/promises';
import { resolve } from 'node:path';
import { type Command, InvalidArgumentError, Option } from 'commander';
import { writeDurably } from '../../../core/files/durable.ts';
import { keysFolder } from '../../../core/key-folders.ts';
import { atKey } from '../../../secrets/forms/at.ts';
import { inlineKey } from '../../../secrets/forms/inline.ts';
import { newSshKey } from '../../../secrets/ssh-key.ts';
import { pemOf } from '../../../secrets/x25519.ts';
import { placesOf, refuseToOverwrite } from './places.ts';

interface Flags {
  outputDir: string;
  force?: boolean;
}

/** The first file is the private one. None is written if any is in the way. */
async function save({ outputDir, force }: Flags, files: [string, string][]): Promise<void> {
  const paths = files.map(([name]) => resolve(outputDir, name));
  refuseToOverwrite(paths, force);
  await mkdir(outputDir, { recursive: true, mode: 0o700 });
  for (const [at, [name, content]] of files.entries()) {
    await writeDurably(resolve(outputDir, name), content, at === 0 ? 0o600 : 0o644);
  }
  console.log(paths.join('\n'));
}

function pair(name: string, flags: Flags): Promise<void> {
  const { privateKey, publicKey } = generateKeyPairSync('x25519');
  return save(flags, [
    [`${name}.c5.key.pem`, pemOf(privateKey)],
    [`${name}.c5.pub.pem`, pemOf(publicKey)],
  ]);
}

type SshFlags = Flags & { comment?: string; format: 'openssh' | 'pkcs8'; savePrivateKey: boolean };

async function ssh(name: string, flags: SshFlags): Promise<void> {
  const key = newSshKey(flags.comment);
  if (!flags.savePrivateKey) return console.log(key.publicLine.trimEnd());
  await save(flags, [
    [name, key[flags.format]],
    [`${name}.pub`, key.publicLine],
  ]);
}

async function sharedKey(
  flags: Partial<Flags> & { form: string; toStdout?: boolean },
  command: Command,
): Promise<void> {
  const kind = flags.form === 'at' ? atKey : inlineKey;
  if (flags.toStdout) return console.log(kind.format());
  const outputDir = flags.outputDir ?? keysFolder(placesOf(command).dataFolder);
  await save({ ...flags, outputDir }, [[kind.fileName, kind.format()]]);
}

function singleLine(text: string): string {
  if (/\p{Cc}/u.test(text)) throw new InvalidArgumentError('Give one line of text.');
  return text;
}

export const algoOption = (algorithm: string): Option =>
  new Option('--algo <name>', 'the algorithm').choices([algorithm]);

export function addGenCommands(secret: Command): void {
  const gen = secret.command('gen').description('make a key');
  const force = ['-y, --force', 'replace files that exist; what they encrypted is lost'] as const;
  gen
    .command('kp')
    .alias('keypair')
    .description('make a key pair for .c5encval: NAME.c5.key.pem and NAME.c5.pub.pem')
    .argument('[name]', 'the start of the file names', 'c5key')
    .addOption(algoOption('ecies_x25519'))
    .option('-d, --output-dir <dir>', 'where to put the files', '.')
    .option(...force)
    .action(pair);
  gen
    .command('ssh')
    .alias('ssh-keys')
    .description('make an Ed25519 key pair for SSH: NAME and NAME.pub')
    .argument('[name]', "the private key's file name", 'id_ed25519')
    .addOption(algoOption('ed25519'))
    .option('-d, --output-dir <dir>', 'where to put the files', '.')
    .option('-C, --comment <text>', "the key's comment", singleLine)
    .addOption(
      new Option('--format <name>', "the private key's format")
        .choices(['openssh', 'pkcs8'])
        .default('openssh'),
    )
    .option('--no-save-private-key', 'print the public key and save nothing')
    .option(...force)
    .action(ssh);
  gen
    .command('key')
    .description('make secret.key for SECRET(...), or .k for @ values')
    .addOption(new Option('--form <form>', 'whose key').choices(['inline', 'at']).default('inline'))
    .option('-d, --output-dir <dir>', "where to put the file (default: the station's keys folder)")
    .addOption(new Option('--to-stdout', 'print the key and save nothing').conflicts('outputDir'))
    .option(...force)
    .action(sharedKey);
}
