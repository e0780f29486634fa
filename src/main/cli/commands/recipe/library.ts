import { type Command, InvalidArgumentError } from 'commander';
import { withClient } from '../../client.ts';
import { printable, printJson, printTable } from '../../output.ts';
import { printDifferences } from './differences.ts';

type Json = { json?: boolean };
type State = { id: string; revision?: number };

function parseState(text: string): State {
  const [, id = '', revision] = /^([^@]+)(?:@([1-9]\d*))?$/.exec(text) ?? [];
  if (id) return revision ? { id, revision: Number(revision) } : { id };
  throw new InvalidArgumentError('Write it as ID, or as ID@REVISION.');
}

async function show(id: string, { json }: Json, command: Command): Promise<void> {
  const recipe = await withClient(command, (client) => client.call('recipes.get', { id }));
  if (json) return printJson(recipe);
  const { title, number, tags, revision, committed, active, hasDraft, missingTypes, devices } =
    recipe;
  const lines = [
    `${title} (${id})${active ? ', active' : ''}`,
    `Number: ${number ?? 'none'}`,
    `Tags: ${tags.join(', ')}`,
    `Revision: ${revision} of ${committed}${hasDraft ? ', with a draft' : ''}`,
    ...missingTypes.map((type) => `This station lacks the device type ${type}.`),
    ...devices.flatMap((device) => [
      '',
      `${device.name} (${device.type}, ${device.id})`,
      ...JSON.stringify(device.params, null, 2).split('\n'),
    ]),
  ];
  console.log(lines.map(printable).join('\n'));
}

async function diff(
  from: State,
  to: State | undefined,
  { json }: Json,
  command: Command,
): Promise<void> {
  const differences = await withClient(command, async (client) => {
    const revision =
      from.revision ??
      (to ? undefined : (await client.call('recipes.get', { id: from.id })).revision);
    return client.call('recipes.compare', {
      id: from.id,
      revision,
      toId: to?.id,
      toRevision: to?.revision,
    });
  });
  if (json) printJson(differences);
  else if (differences.length > 0) printDifferences(differences);
  else console.log('No differences.');
}

async function history(id: string, { json }: Json, command: Command): Promise<void> {
  const revisions = await withClient(command, (client) => client.call('recipes.history', { id }));
  if (json) return printJson(revisions);
  printTable(
    ['REVISION', 'TIME', 'AUTHOR', 'NOTE'],
    revisions.map(({ revision, committed, author, note }) => [
      String(revision),
      committed,
      author ?? '',
      note,
    ]),
  );
}

async function duplicate(
  id: string,
  options: Json & { id?: string; title?: string; draft: boolean },
  command: Command,
): Promise<void> {
  const input = { id, newId: options.id, title: options.title, draft: options.draft };
  const copy = await withClient(command, (client) => client.call('recipes.duplicate', input));
  if (options.json) printJson(copy);
  else console.log(copy.id);
}

async function remove(id: string, _: unknown, command: Command): Promise<void> {
  await withClient(command, (client) => client.call('recipes.delete', { id }));
  console.log(`${printable(id)} is deleted. The Recipes screen can bring it back.`);
}

export function addLibraryCommands(recipe: Command): void {
  const listing = (usage: string, description: string): Command =>
    recipe.command(usage).description(description).option('--json', 'print JSON');
  listing('show <id>', 'show a recipe with its devices').action(show);
  listing('diff', 'compare two recipes or revisions; given one, compare it with its draft')
    .argument('<from>', 'ID or ID@REVISION', parseState)
    .argument('[to]', 'ID or ID@REVISION', parseState)
    .action(diff);
  listing('history <id>', 'list the revisions').action(history);
  listing('duplicate <id>', 'copy a recipe, and print the id of the copy')
    .option('--id <id>', 'the id of the copy')
    .option('--title <title>', 'the title of the copy')
    .option('--no-draft', 'copy the last revision, without an open draft')
    .action(duplicate);
  recipe.command('delete <id>').description('delete a recipe that is not active').action(remove);
}
