import { StationError } from '../../../shared/errors.ts';
import { sameJson } from '../../../shared/json.ts';
import { phrase } from '../../../shared/phrase.ts';
import type { Resolved } from '../../core/services/token.ts';
import { withFile, withoutFiles } from '../../recipes/device-files.ts';
import { Drafts } from '../../recipes/drafts.ts';
import { Contents } from '../../recipes/file-contents.ts';
import type { RecipeDevice } from '../../recipes/model.ts';
import { taughtFileOf } from '../params.ts';
import type { Step } from '../program.ts';
import { programOf, type StoredParts, type StoredProgram } from '../stored.ts';
import { noteTeaching, teachingNeeds } from '../teachings.ts';

export const savingNeeds = { ...teachingNeeds, contents: Contents, drafts: Drafts };

/** A tool that keeps examples, as the draft had it at one moment. */
export interface Pupil {
  device: RecipeDevice;
  program: StoredProgram;
  step: Step;
}

const CHANGED_MEANWHILE = phrase(
  'examples.changed-meanwhile',
  'The inspection was changed in the meantime, so this was not applied. Try again.',
);

export async function pupilOf(
  parts: StoredParts,
  { deviceId, toolId }: { deviceId: string; toolId: string },
): Promise<Pupil> {
  const { device } = parts.catalog.findDevice(deviceId);
  const program = await programOf(parts, deviceId, 'draft');
  const step = program?.steps.find(({ id }) => id === toolId);
  if (!program || !step)
    throw new StationError(
      'not_found',
      phrase('inspection.unknown-tool', 'The inspection has no tool with the id {id}.', {
        id: toolId,
      }),
    );
  if (step.tool.keepsExamples) return { device, program, step };
  throw new StationError(
    'invalid_input',
    phrase('examples.keeps-none', '{name} keeps no images of good parts.', {
      name: step.entry.name,
    }),
  );
}

/** Puts what the tool now knows into the draft. With null it is untaught again. */
export async function saveTaught(
  parts: Resolved<typeof savingNeeds>,
  { device: before, step: { id: toolId } }: Pupil,
  bytes: Uint8Array | null,
  step: string | undefined,
): Promise<void> {
  const [deviceId, path] = [before.id, taughtFileOf(toolId)];
  const hash = bytes && (await parts.contents.put([bytes]));
  if (hash) await noteTeaching(parts, { deviceId, path, hash, add: true });
  await parts.drafts.changeDevice({ deviceId, step }, (device) => {
    // The bytes rest on the region, the earlier tools and the examples as they were at the start.
    if (device.params !== before.params || !sameJson(device.files, before.files))
      throw new StationError('conflict', CHANGED_MEANWHILE);
    return hash ? withFile(device, path, hash) : withoutFiles(device, path);
  });
}
