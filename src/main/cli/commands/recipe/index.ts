import { type Command, Option } from 'commander';
import { DraftChoice } from '../../../../shared/contract/recipes.ts';
import { StationError } from '../../../../shared/errors.ts';
import { withClient } from '../../client.ts';
import { printable, printJson, printTable } from '../../output.ts';
import { addExchangeCommands } from './exchange.ts';
import { addLibraryCommands } from './library.ts';

async function list({ json }: { json?: boolean }, command: Command): Promise<void> {
  const recipes = await withClient(command, (client) => client.call('recipes.list', {}));
  if (json) return printJson(recipes);
  printTable(
    ['NUMBER', 'ID', 'TITLE', 'STATE', 'TAGS'],
    recipes.map(({ number, id, title, active, hasDraft, tags }) => [
      String(number ?? ''),
      id,
      title,
      [active && 'active', hasDraft && 'draft'].filter(Boolean).join(', '),
      tags.join(', '),
    ]),
  );
}

function activate(id: string, { draft }: { draft?: DraftChoice }, command: Command): Promise<void> {
  return withClient(command, async (client) => {
    await client.call('recipes.activate', { id, draft }).catch((error: StationError) => {
      if (error.code !== 'draft_open') throw error;
      throw new StationError(
        error.code,
        `${error.message} Add --draft commit, discard or set-aside.`,
      );
    });
    const { title } = await client.call('recipes.get', { id });
    console.log(`${printable(title)} (${id}) is active.`);
  });
}

function recover(
  { restore, startEmpty }: Record<string, boolean>,
  command: Command,
): Promise<void> {
  return withClient(command, async (client) => {
    if (restore || startEmpty) {
      await client.call('store.recover', { choice: restore ? 'restore' : 'start-empty' });
      return console.log(restore ? 'The backup was restored.' : 'The new store is in use.');
    }
    const recovery = await client.call('store.recovery', {});
    if (!recovery) return console.log('The store is sound.');
    const offer = recovery.backup
      ? `--restore for the backup of ${recovery.backup.created}, or `
      : '';
    throw new StationError(
      'conflict',
      `Add ${offer}--start-empty to go on without the old recipes.`,
    );
  });
}

export function addRecipeCommands(program: Command): void {
  const recipe = program
    .command('recipe')
    .description('list, activate, compare, import and export recipes');
  recipe
    .command('list')
    .description('list the recipes')
    .option('--json', 'print JSON')
    .action(list);
  recipe
    .command('activate <id>')
    .description('switch to a recipe')
    .addOption(
      new Option('--draft <choice>', 'what to do with an open draft').choices(DraftChoice.options),
    )
    .action(activate);
  addLibraryCommands(recipe);
  addExchangeCommands(recipe);

  program
    .command('recover')
    .description('decide what to do about a damaged store')
    .addOption(new Option('--restore', 'restore the last good backup').conflicts('startEmpty'))
    .option('--start-empty', 'go on with the new, empty store')
    .action(recover);
}
