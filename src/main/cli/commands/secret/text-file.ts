import { resolve } from 'node:path';
import { type Command, Option } from 'commander';
import { writeDurably } from '../../../core/files/durable.ts';
import { readSavedText, saveEdit } from '../../../secrets/edit/saved-text.ts';
import { decryptText, encryptText } from '../../../secrets/text-file.ts';
import { placesOf, refuseToOverwrite } from './places.ts';

interface Flags {
  keyFile?: string;
  commit?: boolean;
  outputFile?: string;
  toStdout?: boolean;
  force?: boolean;
}

const directions = [
  {
    name: 'encrypt-file',
    description: 'turn each ENCRYPT(...) of a text file into SECRET(...)',
    convert: encryptText,
    done: 'Encrypted',
    mode: 0o644,
  },
  {
    name: 'decrypt-file',
    description: 'turn each SECRET(...) of a text file into its plaintext',
    convert: decryptText,
    done: 'Decrypted',
    mode: 0o600,
  },
];

export function addTextFileCommands(secret: Command): void {
  for (const { name, description, convert, done, mode } of directions) {
    secret
      .command(`${name} <file>`)
      .description(description)
      .option('--key-file <path>', "the Base58 key (default: the station's)")
      .option('--commit', 'write the result over the file')
      .option('--output-file <path>', 'write the result here')
      .addOption(new Option('--to-stdout', 'print the result').conflicts(['commit', 'outputFile']))
      .option('-y, --force', 'replace an output file that exists')
      .action(async (file: string, flags: Flags, command: Command) => {
        const original = await readSavedText(resolve(file));
        const { edited, secrets } = await convert(original, placesOf(command, flags.keyFile));
        if (flags.toStdout) return void process.stdout.write(edited.text);
        const count = secrets === 1 ? '1 secret' : `${secrets} secrets`;
        if (flags.outputFile) {
          refuseToOverwrite([flags.outputFile], flags.force);
          await writeDurably(resolve(flags.outputFile), edited.bytes, mode);
        } else if (!flags.commit) {
          const advice = 'Add --commit, --output-file or --to-stdout.';
          return console.error(`This was a dry run on ${count}. ${advice}`);
        } else if (secrets > 0) await saveEdit(original.bytes, edited);
        console.error(`${done} ${count} in ${flags.outputFile ?? file}.`);
      });
  }
}
