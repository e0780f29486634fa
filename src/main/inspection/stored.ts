import { phraseOfError, StationError } from '../../shared/errors.ts';
import { phrase } from '../../shared/phrase.ts';
import { all, type Resolved } from '../core/services/token.ts';
import { SetupCodecs } from '../imaging/codecs/codecs.ts';
import { atBitDepth } from '../imaging/codecs/depth.ts';
import { type Frame, Frames } from '../imaging/frame.ts';
import type { Image } from '../imaging/image.ts';
import type { RecipeState } from '../recipes/followers.ts';
import { liveDevices } from '../recipes/model.ts';
import { Recipes } from '../recipes/recipes.ts';
import { calibratedIn, calibrationNeeds } from './calibration/programs.ts';
import { viewIn } from './camera-view.ts';
import { ImageSource, InspectionTool } from './contract.ts';
import { Runners } from './judge.ts';
import type { Params } from './params.ts';
import { loadProgram, type Program } from './program.ts';
import type { PartFacts } from './tool-worker.ts';

export const storedNeeds = {
  ...calibrationNeeds,
  codecs: SetupCodecs,
  frames: Frames,
  recipes: Recipes,
  runners: Runners,
  sources: all(ImageSource),
  tools: all(InspectionTool),
};
export type StoredParts = Resolved<typeof storedNeeds>;

export const OTHER_DEVICE = phrase('inspection.other-device', 'That device is no inspection.');

/** For `KIND`, or `KIND:REST`. */
export function sourceOf(
  { sources }: StoredParts,
  ref: string,
): { source: ImageSource; rest: string } {
  const [kind = '', ...rest] = ref.split(':');
  const source = sources.find((candidate) => candidate.kind === kind);
  if (source) return { source, rest: rest.join(':') };
  throw new StationError(
    'not_found',
    phrase('inspection.unknown-source', 'No images are stored under "{kind}".', { kind }),
  );
}

/** A program, and the bit depth at which the line would read a file for it. */
export interface StoredProgram extends Program {
  bitDepth?: number;
}

function unreadable(name: string, error: unknown): StationError {
  return new StationError(
    'invalid_input',
    phrase('inspection.unreadable-image', '{name} cannot be read. {reason}', {
      name,
      reason: phraseOfError(error),
    }),
  );
}

/** `atBitDepth`, whose error names the file. */
export function imageAt(image: Image, name: string, bitDepth: number | undefined): Image {
  try {
    return atBitDepth(image, bitDepth);
  } catch (error) {
    throw unreadable(name, error);
  }
}

/** The caller releases it. */
export async function frameIn(
  { codecs, frames }: StoredParts,
  file: string,
  name: string,
  bitDepth?: number,
): Promise<Frame> {
  const image = await codecs.decode(file).catch((error: unknown) => {
    throw unreadable(name, error);
  });
  return frames.copy(imageAt(image, name, bitDepth), { label: name });
}

export function storedFrame(
  parts: StoredParts,
  ref: string,
  name = ref,
  bitDepth?: number,
): Promise<Frame> {
  const { source, rest } = sourceOf(parts, ref);
  return frameIn(parts, source.fileOf(rest), name, bitDepth);
}

/** Undefined where its source does not know. */
export async function storedPart(parts: StoredParts, ref: string): Promise<PartFacts | undefined> {
  const { source, rest } = sourceOf(parts, ref);
  return source.partOf?.(rest);
}

function stateOf(parts: StoredParts, deviceId: string, state: 'draft' | 'committed'): RecipeState {
  const recipe = parts.catalog.recipeOf(deviceId);
  return { devices: state === 'draft' ? liveDevices(recipe) : recipe.devices };
}

/** That of the inspection's camera, in that state of their recipe. */
export async function bitDepthOf(
  parts: StoredParts,
  deviceId: string,
  state: 'draft' | 'committed',
): Promise<number | undefined> {
  return (await viewIn(parts, stateOf(parts, deviceId, state), deviceId))?.bitDepth;
}

/** Null if that state of the recipe lacks the device. */
export async function programOf(
  parts: StoredParts,
  deviceId: string,
  state: 'draft' | 'committed',
): Promise<StoredProgram | null> {
  const found = await parts.recipes.resolved(deviceId, state);
  if (found && found.type !== 'inspection') throw new StationError('unknown_device', OTHER_DEVICE);
  if (!found) return null;
  const program = await loadProgram(parts.tools, found.params as Params, found.read);
  const calibrated = await calibratedIn(parts, stateOf(parts, deviceId, state), deviceId);
  return { ...program, ...calibrated, bitDepth: await bitDepthOf(parts, deviceId, state) };
}
