import type { TriedImage } from '../../../../shared/contract/inspection.ts';
import type { DeviceEntry } from '../../../../shared/contract/recipes.ts';
import { callStation } from '../../../connection/calls.ts';
import { followJob, type Progress } from '../../../connection/transfers.ts';
import { isInspection } from './tool-fields.ts';

export const isWrong = ({ known, draft }: TriedImage): boolean =>
  known !== null && draft.pass !== (known === 'good');
export const isChanged = ({ committed, draft }: TriedImage): boolean =>
  committed !== null && committed.pass !== draft.pass;

export function tryDraft(
  deviceId: string,
  source: string,
  progress: Progress,
): Promise<TriedImage[]> {
  return followJob(progress, (job) => callStation('inspection.try', { deviceId, source, job }));
}

/** The known images that the drafts of these devices get wrong. */
export async function wronglyJudged(
  devices: Pick<DeviceEntry, 'id' | 'type'>[],
  progress: Progress,
): Promise<TriedImage[]> {
  const wrong: TriedImage[] = [];
  for (const { id } of devices.filter(isInspection))
    wrong.push(...(await tryDraft(id, 'known', progress)).filter(isWrong));
  return wrong;
}
