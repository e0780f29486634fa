import { type Command, Option } from 'commander';
import {
  ArchiveFormat,
  type ImportPreview,
  type RecipeChoice,
  VariableChoice,
} from '../../../../shared/contract/exchange.ts';
import { StationError } from '../../../../shared/errors.ts';
import { withClient } from '../../client.ts';
import { followed, saveDownload, withUpload } from '../../files.ts';
import { printable, printJson, printTable } from '../../output.ts';
import { printDifferences } from './differences.ts';

interface ImportOptions {
  onConflict?: 'duplicate' | 'replace' | 'skip';
  variables?: VariableChoice;
  replaceActive?: boolean;
  dryRun?: boolean;
  json?: boolean;
}

function exportRecipes(
  ids: string[],
  { output, format: given, drafts }: { output: string; format?: ArchiveFormat; drafts?: boolean },
  command: Command,
): Promise<void> {
  const format = given ?? (/\.pilatusrecipe$/i.test(output) ? 'pilatusrecipe' : 'slrecipe');
  return withClient(command, async (client) => {
    const { download, notices } = await followed(client, 'Packing', (job) =>
      client.call('recipes.export', { ids, format, drafts, job }),
    );
    await saveDownload(client, download, output);
    for (const notice of notices) console.error(`Note: ${printable(notice)}`);
    console.log(printable(output));
  });
}

function printPreview({ recipes, variables }: ImportPreview): void {
  for (const { id, title, number, status, ours, differences } of recipes) {
    console.log(printable(`${title} (${id}): ${status}${ours?.active ? ', active here' : ''}`));
    if (number !== null) console.log(`Number for the PLC: ${number}`);
    if (differences.length > 0) printDifferences(differences, ['HERE', 'IN THE FILE']);
    console.log();
  }
  for (const { name, ours, theirs } of variables) {
    const here = ours === null ? 'new here' : `${JSON.stringify(ours)} here`;
    console.log(printable(`Variable ${name}: ${JSON.stringify(theirs)} in the file, ${here}`));
  }
}

/** Names the flag that the import waits for. */
function missingChoice(
  { recipes, variables }: ImportPreview,
  options: ImportOptions,
): string | undefined {
  const { onConflict, replaceActive } = options;
  const changed = recipes.filter(({ status }) => status === 'changed');
  if (changed[0] && !onConflict) {
    const ids = changed.map(({ id }) => `"${id}"`).join(', ');
    return `A different recipe is here already under ${ids}. Add --on-conflict duplicate, replace or skip.`;
  }
  const active = changed.find(({ ours }) => ours?.active);
  if (active && onConflict === 'replace' && !replaceActive) {
    return `"${active.id}" is the active recipe. Add --replace-active to replace it while it runs.`;
  }
  const skips = (status: string): boolean => status !== 'new' && (onConflict ?? 'skip') === 'skip';
  const needed = new Set(
    recipes.flatMap((recipe) => (skips(recipe.status) ? [] : recipe.variables)),
  );
  const conflict = variables.find(({ name, ours }) => ours !== null && needed.has(name));
  if (!conflict || options.variables) return undefined;
  const { name, ours, theirs } = conflict;
  return `The variable ${name} is ${JSON.stringify(ours)} here and ${JSON.stringify(theirs)} in the file. Add --variables ours or theirs.`;
}

function importFile(file: string, options: ImportOptions, command: Command): Promise<void> {
  const { onConflict, replaceActive, dryRun, json } = options;
  return withClient(command, (client) =>
    withUpload(client, file, async (upload) => {
      const preview = await followed(client, 'Checking', (job) =>
        client.call('imports.preview', { upload, job }),
      );
      const problems = preview.recipes.flatMap(({ title, problems }) =>
        problems.map(({ message }) => `${title}: ${message}`),
      );
      for (const text of [...preview.notices, ...problems])
        console.error(`Warning: ${printable(text)}`);
      if (dryRun) return json ? printJson(preview) : printPreview(preview);
      const missing = missingChoice(preview, options);
      if (missing) throw new StationError('conflict', `${missing} Nothing was imported.`);

      const choice: RecipeChoice =
        onConflict === 'duplicate' ? 'keep-both' : (onConflict ?? 'skip');
      const recipes = preview.recipes
        .filter(({ ours }) => ours)
        .map(({ id, status }) => ({
          id,
          choice: status === 'same' && choice === 'replace' ? ('skip' as const) : choice,
        }));
      const variables = preview.variables.flatMap(({ name, ours }) =>
        ours !== null && options.variables ? [{ name, choice: options.variables }] : [],
      );
      const input = { upload, basis: preview.basis, recipes, variables, replaceActive };
      const result = await followed(client, 'Importing', (job) =>
        client.call('imports.apply', { ...input, job }),
      );
      if (json) printJson(result);
      else
        printTable(
          ['ID', 'TITLE', 'OUTCOME'],
          result.recipes.map(({ id, title, outcome }) => [id, title, outcome]),
        );
    }),
  );
}

export function addExchangeCommands(recipe: Command): void {
  recipe
    .command('export <ids...>')
    .description('pack recipes into one file')
    .requiredOption('-o, --output <file>', 'the file to write; its ending picks the format')
    .addOption(
      new Option('--format <format>', 'the format, whatever the ending').choices(
        ArchiveFormat.options,
      ),
    )
    .option('--drafts', 'take open drafts in place of the last revisions')
    .action(exportRecipes);
  recipe
    .command('import <file>')
    .description('import a .slrecipe, a .pilatusrecipe, a recipes.json or a recipe.json')
    .addOption(
      new Option('--on-conflict <choice>', 'for a recipe whose id is taken').choices([
        'duplicate',
        'replace',
        'skip',
      ]),
    )
    .addOption(
      new Option('--variables <choice>', 'for a variable that has another value here').choices(
        VariableChoice.options,
      ),
    )
    .option('--replace-active', 'allow the active recipe to be replaced')
    .option('--dry-run', 'only show what would change')
    .option('--json', 'print JSON')
    .action(importFile);
}
