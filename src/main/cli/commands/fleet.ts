import { type Command, Option } from 'commander';
import { StationError } from '../../../shared/errors.ts';
import { withClient } from '../client.ts';
import { followed } from '../files.ts';
import { printJson, printTable } from '../output.ts';

interface PushOptions {
  to?: string[];
  all?: boolean;
  replaceActive?: boolean;
  activate?: boolean;
  json?: boolean;
}

function list({ json }: { json?: boolean }, command: Command): Promise<void> {
  return withClient(command, async (client) => {
    const stations = await client.call('fleet.list', {});
    if (json) return printJson(stations);
    printTable(
      ['STATION', 'STATE', 'RECIPE', 'REVISION', 'PASSED', 'ALARMS'],
      stations.map(({ name, online, state, recipe, revision, passed, total, alarms }) =>
        [
          name,
          online ? state : 'offline',
          recipe,
          revision,
          total && `${passed} of ${total}`,
          alarms,
        ].map((cell) => String(cell ?? '')),
      ),
    );
  });
}

function push(
  id: string,
  { to, all, json, ...choices }: PushOptions,
  command: Command,
): Promise<void> {
  if (!to && !all) command.error('error: give --to or --all');
  return withClient(command, async (client) => {
    const { name: own } = await client.call('station.status', {});
    const stations =
      to ??
      (await client.call('fleet.list', {})).map(({ name }) => name).filter((name) => name !== own);
    if (stations.length === 0)
      throw new StationError('not_found', 'The broker knows no other station.');
    const reports = await followed(client, 'Sending', (job) =>
      client.call('fleet.push', { id, stations, ...choices, job }),
    );
    if (json) printJson(reports);
    else {
      printTable(
        ['STATION', 'OUTCOME', 'NOTES'],
        reports.map(({ station, outcome, activated, notes }) => [
          station,
          activated ? `${outcome}, activated` : outcome,
          notes.join(' '),
        ]),
      );
    }
    if (
      reports.some(
        ({ outcome, activated }) => outcome === 'refused' || (choices.activate && !activated),
      )
    )
      process.exitCode = 1;
  });
}

export function addFleetCommands(program: Command): void {
  const fleet = program.command('fleet').description('work with the stations on the MQTT broker');
  fleet
    .command('list')
    .description('list them with their states')
    .option('--json', 'print JSON')
    .action(list);
  fleet
    .command('push <recipe>')
    .description("send a recipe's last revision to other stations, which import it")
    .addOption(new Option('--to <stations...>', 'their names').conflicts('all'))
    .option('--all', 'every other station')
    .option('--replace-active', 'also where it is the active recipe')
    .option('--activate', 'and switch to it')
    .option('--json', 'print JSON')
    .action(push);
}
