import { type Command, InvalidArgumentError, Option } from 'commander';
import type { StationClient } from '../../../shared/client.ts';
import { phraseOfError } from '../../../shared/errors.ts';
import { isObject, type Json, type JsonObject, valueAt } from '../../../shared/json.ts';
import { withClient } from '../client.ts';
import { examplesIn } from '../examples.ts';
import { withUpload } from '../files.ts';
import { printOutcome } from '../outcomes.ts';
import { printable } from '../output.ts';
import { parseMidday } from '../times.ts';

interface Options {
  tool?: string;
  recipe?: string;
  device?: string;
  set?: [key: string, text: string][];
  teach?: string[];
  bitDepth?: number;
  calibration?: string;
  sentText?: string;
  time?: string;
  json?: boolean;
}

function addSetting(text: string, earlier: [string, string][] = []): [string, string][] {
  const [, key, value = ''] = /^([\w.]+)=(.*)$/s.exec(text) ?? [];
  if (key) return [...earlier, [key, value]];
  throw new InvalidArgumentError('Write it as threshold=local or limits.count.min=24.');
}

function parseBitDepth(text: string): number {
  const bits = Number(text);
  if (Number.isInteger(bits) && bits >= 8 && bits <= 16) return bits;
  throw new InvalidArgumentError('Give a whole number from 8 to 16.');
}

function hintAtDepth(file: string, bits: number): void {
  const hint = `${file} was read with 16 bits, but its values fit in ${bits}. Give the depth of the camera that took it with --bit-depth.`;
  console.error(printable(hint));
}

function withValue(node: Json | undefined, [key, ...rest]: string[], value: Json): Json {
  return key === undefined
    ? value
    : { ...(isObject(node) && node), [key]: withValue(valueAt(node, [key]), rest, value) };
}

/** A value is JSON where it can be, except for a param that is text. */
async function toolOf(
  client: StationClient,
  type: string,
  settings: [string, string][],
): Promise<JsonObject> {
  const schema = (await client.call('inspection.tools', {})).find(
    (tool) => tool.type === type,
  )?.schema;
  const typed = (key: string, text: string): Json => {
    try {
      return valueAt(schema, ['properties', key, 'type']) === 'string' ? text : JSON.parse(text);
    } catch {
      return text;
    }
  };
  return settings.reduce<Json>(
    (tool, [key, text]) => withValue(tool, key.split('.'), typed(key, text)),
    { type },
  ) as JsonObject;
}

const FAULTS_OF_A_FILE = ['file.missing', 'file.is-folder', 'inspection.unreadable-image'];

function inspect(files: string[], options: Options, command: Command): Promise<void> {
  const { tool: type, recipe: recipeId, device, bitDepth, set = [], teach: toTeach = [] } = options;
  if (!type && !recipeId) command.error('error: give --tool or --recipe');
  const judgeWith = async (client: StationClient, calibration?: string): Promise<void> => {
    const samples = await examplesIn(toTeach);
    const tool = type ? await toolOf(client, type, set) : undefined;
    const judgeAll = async (
      teach: (string | { upload: string; name: string })[],
    ): Promise<void> => {
      const sample = samples[teach.length];
      if (sample) {
        const { file, name } = sample;
        return withUpload(client, file, (upload) =>
          judgeAll([...teach, name ? { upload, name } : upload]),
        );
      }
      for (const file of files) {
        try {
          const outcome = await withUpload(client, file, (upload) =>
            client.call('inspection.judge', {
              upload,
              tool,
              recipeId,
              device,
              teach,
              bitDepth,
              calibration,
              text: options.sentText,
              time: options.time,
            }),
          );
          printOutcome(file, outcome, { json: options.json, ofOneTool: type !== undefined });
          if (outcome.usedBits) hintAtDepth(file, outcome.usedBits);
        } catch (error) {
          // A file that cannot be read must not keep the others from being judged.
          const { key, text: message } = phraseOfError(error);
          if (!FAULTS_OF_A_FILE.includes(key)) throw error;
          if (options.json) console.log(JSON.stringify({ file, pass: false, reason: message }));
          console.error(printable(message));
          process.exitCode = 1;
        }
      }
    };
    await judgeAll([]);
  };
  return withClient(command, (client) =>
    options.calibration
      ? withUpload(client, options.calibration, (upload) => judgeWith(client, upload))
      : judgeWith(client),
  );
}

export function addInspectCommand(program: Command): void {
  program
    .command('inspect <images...>')
    .description('judge image files by one tool or by a recipe; a failed part still exits 0')
    .addOption(
      new Option(
        '--tool <name>',
        'locate, blob, caliper, edge, brightness, colour, code, text, difference, surface or one of an extension',
      ).conflicts('recipe'),
    )
    .addOption(
      new Option('--set <key=value>', 'a param of the tool; may be repeated')
        .argParser(addSetting)
        .conflicts('recipe'),
    )
    .addOption(
      new Option(
        '--teach <image>',
        'a good part to teach the tool, a folder of them, or NAME=IMAGE for a colour; may be repeated',
      )
        .argParser((file, earlier: string[] = []) => [...earlier, file])
        .conflicts('recipe'),
    )
    .option('--recipe <id>', "the last revision of this recipe's inspections")
    .option('--device <name>', 'only this inspection of the recipe')
    .option(
      '--bit-depth <bits>',
      'how many bits are used in 16-bit files that do not say',
      parseBitDepth,
    )
    .option('--calibration <file>', "measure in millimetres by this file, in place of the recipe's")
    .option('--sent-text <text>', 'as if a PLC had sent this text with each part')
    .option(
      '--time <time>',
      'as if the parts were made at this local time, or at noon of this day',
      parseMidday,
    )
    .option('--json', 'print one line of JSON for each image')
    .action(inspect);
}
