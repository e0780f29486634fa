import type { Command } from 'commander';
import { finishRotation } from '../../../secrets/journal.ts';
import { addDecryptCommand } from './decrypt.ts';
import { addEncryptCommand } from './encrypt.ts';
import { addFindCommands } from './find.ts';
import { addGenCommands } from './gen.ts';
import { addKeyInfoCommand } from './key-info.ts';
import { placesOf } from './places.ts';
import { addRotateCommand } from './rotate.ts';
import { addTextFileCommands } from './text-file.ts';

/** They work on files alone, so it makes no difference whether the station runs. */
export function addSecretCommands(program: Command): void {
  const secret = program
    .command('secret')
    .description('make keys, and encrypt, check and rotate secrets')
    .hook('preAction', async (_, command) => {
      const finished = await finishRotation(placesOf(command));
      if (finished) console.error(finished);
    });
  addGenCommands(secret);
  addEncryptCommand(secret);
  addDecryptCommand(secret);
  addTextFileCommands(secret);
  addFindCommands(secret);
  addKeyInfoCommand(secret);
  addRotateCommand(secret);
}
