import type { ReactNode } from 'react';
import { useTranslation } from 'react-i18next';
import type { StationStatus } from '../../../shared/contract/status.ts';
import { Note } from '../../components/Note.tsx';
import { useWatch } from '../../connection/watch.ts';
import { collectionOf, isFileCamera, playersIn } from '../tune/image/replay.ts';

/** Tells the operator that the verdicts are of recorded images, though a live camera shows parts. */
export function ReplayWarning({ status }: { status: StationStatus }): ReactNode {
  const { t } = useTranslation();
  const id = status.activeRecipe?.id;
  const recipe = useWatch('recipes.get', id ? { id } : null).value;
  const devices = (recipe?.heldBack ? recipe.committedDevices : recipe?.devices) ?? [];
  const cameras = devices.filter((device) =>
    status.devices.some((running) => running.id === device.id && running.kind === 'camera'),
  );
  if (cameras.every(isFileCamera)) return null;
  return playersIn({ devices, cameras }).map((player) => (
    <Note key={player.id} tone="warning">
      {t('recording.replaying', { name: collectionOf(player) ?? '' })}
    </Note>
  ));
}
