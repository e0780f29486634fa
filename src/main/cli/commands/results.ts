import { once } from 'node:events';
import { type Command, Option } from 'commander';
import type { ResultFilter } from '../../../shared/contract/results.ts';
import { withClient } from '../client.ts';
import { followed, piecesOf, saveDownload } from '../files.ts';
import { printable } from '../output.ts';
import { parseFrom, parseTo } from '../times.ts';

type Options = Omit<ResultFilter, 'recipeId'> & {
  output?: string;
  recipe?: string;
  decimalComma?: boolean;
};

function exportResults(
  { output, decimalComma, recipe: recipeId, ...rest }: Options,
  command: Command,
): Promise<void> {
  return withClient(command, async (client) => {
    const download = await followed(client, 'Exporting', (job) =>
      client.call('results.export', { ...rest, recipeId, decimalComma, job }),
    );
    const { results } = await client.call('results.list', { ...rest, recipeId, limit: 1 });
    if (results.length === 0) console.error('No result matches, so the CSV has only its heading.');
    if (output) {
      await saveDownload(client, download, output);
      return console.log(printable(output));
    }
    for await (const piece of piecesOf(client, download)) {
      if (!process.stdout.write(piece)) await once(process.stdout, 'drain');
    }
  });
}

export function addResultCommands(program: Command): void {
  program
    .command('results')
    .description('work with the stored results')
    .command('export')
    .description('write parts as CSV, one a line and oldest first')
    .option('-o, --output <file>', 'the file to write, in place of stdout')
    .option('--recipe <id>', 'only those of this recipe')
    .addOption(new Option('--verdict <verdict>', 'only these').choices(['pass', 'fail']))
    .option('--batch <name>', 'only those of the batches with this name')
    .option('--shift <time>', 'only those of the shift that this local time is in', parseFrom)
    .option('--inspection <name>', "this inspection's results in place of whole parts")
    .option('--text <text>', 'only those with a code, print or sent text that has this in it')
    .option('--from <time>', 'from this local day or time', parseFrom)
    .option('--to <time>', 'up to this local day or time', parseTo)
    .option('--decimal-comma', 'for an Excel that expects 1,5 and semicolons')
    .action(exportResults);
}
