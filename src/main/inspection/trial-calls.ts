import type { Outcome, TriedImage } from '../../shared/contract/inspection.ts';
import {
  describeProblems,
  fieldProblems,
  phraseOfError,
  StationError,
} from '../../shared/errors.ts';
import { phrase } from '../../shared/phrase.ts';
import { UNMOVED } from '../../shared/poses.ts';
import type { StationBuilder } from '../core/extension.ts';
import { Transfers } from '../core/files/transfers.ts';
import { Jobs } from '../core/jobs.ts';
import { Frame } from '../imaging/frame.ts';
import type { Image } from '../imaging/image.ts';
import { fitView } from '../imaging/live/cut.ts';
import { Previews } from '../imaging/live/previews.ts';
import type { InspectionTool } from './contract.ts';
import { judge } from './judge.ts';
import { Known } from './known.ts';
import { entrySchema, type ToolEntry } from './params.ts';
import { loadProgram, type Program, type Step, taughtFrom } from './program.ts';
import {
  frameIn,
  programOf,
  type StoredParts,
  sourceOf,
  storedFrame,
  storedNeeds,
} from './stored.ts';

const THUMBNAIL = { width: 160, height: 120 };
/** Nothing waits for the verdict on a file. */
const FILE_TIMEOUT_MS = 60_000;

async function programOfTool(
  tools: InspectionTool[],
  given: Record<string, unknown>,
): Promise<Program> {
  const tool = tools.find(({ type }) => type === given.type);
  if (!tool) {
    const known = tools
      .map(({ type }) => type)
      .sort()
      .join(', ');
    throw new StationError(
      'invalid_input',
      phrase('inspection.unknown-tool-type', 'There is no tool named {type}. There are: {known}.', {
        type: String(given.type),
        known,
      }),
    );
  }
  const { data, error } = entrySchema(tool).safeParse(given);
  if (error)
    throw new StationError(
      'invalid_params',
      phrase('inspection.invalid-tool', 'The params of {type} are invalid. {problems}', {
        type: tool.type,
        problems: describeProblems(fieldProblems(error)),
      }),
    );
  return loadProgram(
    tools,
    { tools: { tool: data as ToolEntry }, scale: null, timeout_ms: FILE_TIMEOUT_MS },
    async () => undefined,
  );
}

async function programsOfRecipe(
  parts: StoredParts,
  recipeId: string,
  name: string | undefined,
): Promise<Program[]> {
  const devices = parts.recipes.devices(recipeId, 'committed').map(({ device }) => device);
  const wanted = devices.filter(
    (device) => device.type === 'inspection' && device.name === (name ?? device.name),
  );
  if (wanted.length === 0)
    throw new StationError(
      'not_found',
      name
        ? phrase(
            'inspection.none-of-name',
            'The recipe "{recipeId}" has no inspection named {name}.',
            { recipeId, name },
          )
        : phrase('inspection.none-in-recipe', 'The recipe "{recipeId}" has no inspection.', {
            recipeId,
          }),
    );
  return Promise.all(wanted.map(({ id }) => programOf(parts, id, 'committed') as Promise<Program>));
}

function joined(outcomes: Outcome[]): Outcome {
  const decisive = outcomes.find(({ pass }) => !pass) ?? (outcomes[0] as Outcome);
  const code = outcomes.find((outcome) => outcome.code !== null)?.code ?? null;
  return {
    ...decisive,
    code,
    tools: outcomes.flatMap(({ tools }) => tools),
    shapes: outcomes.flatMap(({ shapes }) => shapes),
  };
}

/** Calls that judge stored images. Nothing is counted, and no device need run. */
export function addTrialCalls(station: StationBuilder): void {
  station.implement('inspection.judge', {
    needs: { ...storedNeeds, transfers: Transfers },
    async handle(parts) {
      const { input, transfers, runners } = parts;
      const withUpload = async <T>(id: string, work: (image: Image) => Promise<T>): Promise<T> => {
        const { path, name } = transfers.get(id);
        const frame = await frameIn(parts, path, name);
        return work(frame.image).finally(() => frame.release());
      };
      if ((input.tool === undefined) === (input.recipeId === undefined)) {
        throw new StationError(
          'invalid_input',
          phrase('inspection.tool-or-recipe', 'Give either a tool or a recipe.'),
        );
      }
      const programs = input.tool
        ? [await programOfTool(parts.tools, input.tool)]
        : await programsOfRecipe(parts, input.recipeId ?? '', input.device);
      for (const id of input.tool ? input.teach : []) {
        const step = programs[0]?.steps[0] as Step;
        step.taught = taughtFrom(
          await withUpload(id, (image) => runners.bench.teach(step, image, UNMOVED, step.taught)),
        );
      }
      return withUpload(input.upload, async (image) =>
        joined(await Promise.all(programs.map((program) => judge(runners.bench, program, image)))),
      );
    },
  });

  station.implement('inspection.try', {
    needs: { ...storedNeeds, known: Known, previews: Previews, jobs: Jobs },
    handle: (parts) =>
      parts.jobs.run(parts, async (job) => {
        const {
          input: { deviceId, limit },
          runners: { bench },
          known,
          previews,
        } = parts;
        const { source, rest: within } = sourceOf(parts, parts.input.source);
        const listed = await source.list({ deviceId, within, limit });
        const draft = await programOf(parts, deviceId, 'draft');
        if (!draft)
          throw new StationError(
            'unknown_device',
            phrase('inspection.removed', 'The draft has removed that inspection.'),
          );
        const committed = await programOf(parts, deviceId, 'committed').catch(() => null);
        job.expect(listed.length);
        const tried: TriedImage[] = [];
        for (const { key, name } of listed) {
          job.signal.throwIfAborted();
          const image = `${source.kind}:${key}`;
          const about = { image, name, known: known.find(deviceId, image)?.label ?? null };
          const frame = await storedFrame(parts, image, name).catch(phraseOfError);
          if (!(frame instanceof Frame)) {
            const unread = { pass: false, reason: frame.text, reasonPhrase: frame };
            tried.push({
              ...about,
              committed: committed && unread,
              draft: unread,
              thumbnail: null,
            });
          } else {
            try {
              const { payload } = await previews(
                frame.image,
                fitView(frame.image, null, THUMBNAIL),
                { as: 'jpeg' },
              );
              const verdicts = {
                committed: committed && (await judge(bench, committed, frame.image)),
                draft: await judge(bench, draft, frame.image),
              };
              tried.push({
                ...about,
                ...verdicts,
                thumbnail: Buffer.from(payload).toString('base64'),
              });
            } finally {
              frame.release();
            }
          }
          job.advance(1);
        }
        return tried;
      }),
  });
}
