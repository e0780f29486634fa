import { once } from 'node:events';
import { type Command, InvalidArgumentError, Option } from 'commander';
import type { ResultFilter } from '../../../shared/contract/results.ts';
import { withClient } from '../client.ts';
import { followed, piecesOf, saveDownload } from '../files.ts';
import { printable } from '../output.ts';

type Options = Omit<ResultFilter, 'recipeId'> & {
  output?: string;
  recipe?: string;
  decimalComma?: boolean;
};

/** A day alone is local, and runs from its first moment or to its last. */
function timeParser(timeOfDay: string): (text: string) => string {
  return (text) => {
    const time = /^\d{4}-\d\d-\d\d/.test(text)
      ? new Date(text.length === 10 ? `${text}T${timeOfDay}` : text)
      : undefined;
    if (time && !Number.isNaN(time.getTime())) return time.toISOString();
    throw new InvalidArgumentError('Write it as 2026-03-01 or 2026-03-01T06:00.');
  };
}

function exportResults(
  { output, recipe: recipeId, ...rest }: Options,
  command: Command,
): Promise<void> {
  return withClient(command, async (client) => {
    const download = await followed(client, 'Exporting', (job) =>
      client.call('results.export', { ...rest, recipeId, job }),
    );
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
    .description('write results as CSV, oldest first')
    .option('-o, --output <file>', 'the file to write, in place of stdout')
    .option('--recipe <id>', 'only those of this recipe')
    .addOption(new Option('--verdict <verdict>', 'only these').choices(['pass', 'fail']))
    .option('--from <time>', 'from this local day or time', timeParser('00:00:00'))
    .option('--to <time>', 'up to this local day or time', timeParser('23:59:59.999'))
    .option('--decimal-comma', 'for an Excel that expects 1,5 and semicolons')
    .action(exportResults);
}
