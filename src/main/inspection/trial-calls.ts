import { planeOf } from '../../shared/calibration.ts';
import { isNotable, type Outcome, type TriedImage } from '../../shared/contract/inspection.ts';
import { describeProblems, fieldProblems, StationError } from '../../shared/errors.ts';
import type { JsonObject } from '../../shared/json.ts';
import { phrase } from '../../shared/phrase.ts';
import type { StationBuilder } from '../core/extension.ts';
import { readSavedFile } from '../core/files/saved-file.ts';
import { Transfers } from '../core/files/transfers.ts';
import { Jobs } from '../core/jobs.ts';
import { Calibrator } from '../imaging/calibration/contract.ts';
import { usedDepthOf } from '../imaging/codecs/depth.ts';
import type { Image } from '../imaging/image.ts';
import type { InspectionTool } from './contract.ts';
import { decisiveOf } from './decide.ts';
import { teachFile, withOddOnesNamed } from './examples/one-call.ts';
import { judge } from './judge.ts';
import { entrySchema, type ToolEntry } from './params.ts';
import { loadProgram, type Program, type Step } from './program.ts';
import {
  frameIn,
  imageAt,
  programOf,
  type StoredParts,
  type StoredProgram,
  sourceOf,
  storedNeeds,
} from './stored.ts';
import { trialNeeds, tryImage } from './trial.ts';

const EVERY_IMAGE = 2 ** 31 - 1;
/** For the newest images, and as many again for the notable ones. More would swell the answer. */
const MOST_THUMBNAILS = 1000;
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
  const entry = { ...tool.initialParams, ...(given as JsonObject) };
  const { data, error } = entrySchema(tool).safeParse(tool.migrate?.(entry) ?? entry);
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
): Promise<StoredProgram[]> {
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
  const code = outcomes.find((outcome) => outcome.code !== null)?.code ?? null;
  return {
    ...decisiveOf(outcomes),
    code,
    tools: outcomes.flatMap(({ tools }) => tools),
    shapes: outcomes.flatMap(({ shapes }) => shapes),
  };
}

/** Calls that judge stored images. Nothing is counted, and no device need run. */
export function addTrialCalls(station: StationBuilder): void {
  station.implement('inspection.judge', {
    needs: { ...storedNeeds, calibrator: Calibrator, transfers: Transfers },
    async handle(parts) {
      const { input, transfers, runners } = parts;
      const withUpload = async <T>(id: string, work: (image: Image) => Promise<T>): Promise<T> => {
        const { path, name } = transfers.get(id);
        const frame = await frameIn(parts, path, name, input.bitDepth);
        return work(frame.image).finally(() => frame.release());
      };
      if ((input.tool === undefined) === (input.recipeId === undefined)) {
        throw new StationError(
          'invalid_input',
          phrase('inspection.tool-or-recipe', 'Give either a tool or a recipe.'),
        );
      }
      const programs: StoredProgram[] = input.tool
        ? [await programOfTool(parts.tools, input.tool)]
        : await programsOfRecipe(parts, input.recipeId ?? '', input.device);
      for (const example of input.tool ? input.teach : []) {
        const { upload, name } = typeof example === 'string' ? { upload: example } : example;
        const step = programs[0]?.steps[0] as Step;
        const names = { file: transfers.get(upload).name, given: name };
        await withUpload(upload, (image) => teachFile(runners.bench, step, image, names));
      }
      if (input.calibration) {
        const file = transfers.get(input.calibration);
        const bytes = await readSavedFile(file.path, file.name);
        const calibration = await parts.calibrator.readCalibration(bytes, file.name);
        for (const program of programs)
          program.calibrationFor = ({ width, height }) => planeOf(calibration, { width, height });
      }
      const { name } = transfers.get(input.upload);
      const part = { time: input.time ? Date.parse(input.time) : Date.now(), sentText: input.text };
      return withUpload(input.upload, async (image) => {
        const depths = programs.map(({ bitDepth }) => input.bitDepth ?? bitDepth);
        // All are read before any is judged, so that a refusal leaves no work on a released frame.
        const images = depths.map((depth) => imageAt(image, name, depth));
        const outcomes = programs.map(async (program, at) => {
          const outcome = await judge(runners.bench, program, images[at] as Image, part);
          if (!input.tool) return outcome;
          return withOddOnesNamed(runners.bench, program.steps[0] as Step, outcome);
        });
        const used = depths.includes(undefined) ? usedDepthOf(image) : undefined;
        return {
          ...joined(await Promise.all(outcomes)),
          usedBits: used === 16 ? undefined : used,
        };
      });
    },
  });

  station.implement('inspection.try', {
    needs: { ...trialNeeds, jobs: Jobs },
    handle: (parts) =>
      parts.jobs.run(parts, async (job) => {
        const { deviceId, limit = EVERY_IMAGE } = parts.input;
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
        let notable = 0;
        const wantsThumbnail = (image: TriedImage): boolean =>
          tried.length < MOST_THUMBNAILS || (isNotable(image) && notable < MOST_THUMBNAILS);
        for (const { key, name } of listed) {
          job.signal.throwIfAborted();
          const image = `${source.kind}:${key}`;
          const about = { image, name, known: parts.known.find(deviceId, image)?.label ?? null };
          const one = await tryImage(parts, about, { committed, draft }, wantsThumbnail);
          tried.push(one);
          if (isNotable(one)) notable++;
          job.advance(1);
        }
        return tried;
      }),
  });
}
