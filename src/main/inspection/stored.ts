import { phraseOfError, StationError } from '../../shared/errors.ts';
import { phrase } from '../../shared/phrase.ts';
import { all, type Resolved } from '../core/services/token.ts';
import { Codecs } from '../imaging/codecs/codecs.ts';
import { type Frame, Frames } from '../imaging/frame.ts';
import { Recipes } from '../recipes/recipes.ts';
import { ImageSource, InspectionTool } from './contract.ts';
import { Runners } from './judge.ts';
import type { Params } from './params.ts';
import { loadProgram, type Program } from './program.ts';

export const storedNeeds = {
  codecs: Codecs,
  frames: Frames,
  recipes: Recipes,
  runners: Runners,
  sources: all(ImageSource),
  tools: all(InspectionTool),
};
export type StoredParts = Resolved<typeof storedNeeds>;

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

/** The caller releases it. */
export async function frameIn(
  { codecs, frames }: StoredParts,
  file: string,
  name: string,
): Promise<Frame> {
  const image = await codecs.decode(file).catch((error: unknown) => {
    throw new StationError(
      'invalid_input',
      phrase('inspection.unreadable-image', '{name} cannot be read. {reason}', {
        name,
        reason: phraseOfError(error),
      }),
    );
  });
  return frames.copy(image, { label: name });
}

export function storedFrame(parts: StoredParts, ref: string, name = ref): Promise<Frame> {
  const { source, rest } = sourceOf(parts, ref);
  return frameIn(parts, source.fileOf(rest), name);
}

/** Null if that state of the recipe lacks the device. */
export async function programOf(
  { recipes, tools }: StoredParts,
  deviceId: string,
  state: 'draft' | 'committed',
): Promise<Program | null> {
  const found = await recipes.resolved(deviceId, state);
  if (found && found.type !== 'inspection')
    throw new StationError(
      'unknown_device',
      phrase('inspection.other-device', 'That device is no inspection.'),
    );
  return found && loadProgram(tools, found.params as Params, found.read);
}
