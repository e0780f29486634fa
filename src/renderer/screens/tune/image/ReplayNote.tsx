import { Camera } from 'lucide-react';
import type { ReactNode } from 'react';
import { useTranslation } from 'react-i18next';
import type { DeviceEntry } from '../../../../shared/contract/recipes.ts';
import { Button } from '../../../components/Button.tsx';
import { Note } from '../../../components/Note.tsx';
import { announceFailure } from '../../../components/Toasts.tsx';
import { callStation, useRefusal } from '../../../connection/calls.ts';
import type { Tuning } from '../tuning.ts';
import { changeToCamera, collectionOf, inspectionsOf, isFileCamera, playersIn } from './replay.ts';

/** Shown while an inspection judges a collection though the recipe has a live camera, with the way back. */
export function ReplayNote({ tuning: { recipe, cameras } }: { tuning: Tuning }): ReactNode {
  const { t } = useTranslation();
  const refusal = useRefusal('draft.editDevice');
  const draft = { devices: recipe.devices, cameras };
  const live = cameras.filter((camera) => !isFileCamera(camera));
  if (live.length === 0) return null;

  const committed = ({ id }: DeviceEntry): DeviceEntry | undefined =>
    recipe.committedDevices.find((device) => device.id === id);
  const goBack = async (player: DeviceEntry, camera: DeviceEntry): Promise<void> => {
    for (const inspection of inspectionsOf(player, draft)) {
      const changes = [changeToCamera(camera, committed(inspection), cameras)];
      await callStation('draft.editDevice', { deviceId: inspection.id, changes });
    }
    if (!committed(player)) await callStation('draft.removeDevice', { deviceId: player.id });
  };
  // The camera that a player stands in for is one that no inspection uses.
  const idle = live.filter((camera) => inspectionsOf(camera, draft).length === 0);

  return playersIn(draft).map((player) => (
    <Note
      key={player.id}
      tone="warning"
      actions={(idle.length > 0 ? idle : live).map((camera) => (
        <Button
          key={camera.id}
          icon={Camera}
          disabledBecause={refusal}
          onPress={() => goBack(player, camera).catch(announceFailure)}
        >
          {t('recording.backTo', { camera: camera.name })}
        </Button>
      ))}
    >
      {t('recording.replaying', { name: collectionOf(player) ?? '' })}
    </Note>
  ));
}
