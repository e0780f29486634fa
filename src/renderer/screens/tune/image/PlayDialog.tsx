import type { ReactNode } from 'react';
import { useTranslation } from 'react-i18next';
import { valueAt } from '../../../../shared/json.ts';
import { Confirm } from '../../../components/Dialog.tsx';
import { callStation, useRefusal } from '../../../connection/calls.ts';
import { goTo } from '../../../frame/navigation.ts';
import { freeName } from '../free-name.ts';
import { callUndoably } from '../steps.ts';
import type { Tuning } from '../tuning.ts';
import { planPlay } from './replay.ts';

/** Plays a collection to the inspections of the chosen camera, as a change to the draft. */
export async function play(collection: string, { device, recipe, cameras }: Tuning): Promise<void> {
  const { player, inspections } = planPlay(device, { devices: recipe.devices, cameras });
  if (player) {
    const changes = [{ path: ['collection'], value: collection }];
    await callUndoably('draft.editDevice', { deviceId: player.id, changes });
    return goTo('tune', player.id);
  }
  const { deviceId: playerId } = await callStation('draft.addDevice', {
    id: recipe.id,
    type: 'file-camera',
    name: freeName(collection, recipe.devices),
    params: { collection },
  });
  // The recorded images are this camera's, and its inspections' limits are in millimetres.
  if (device.calibrated)
    await callStation('calibration.copy', { deviceId: playerId, from: device.id });
  // These are no steps of Undo: the way back also removes the player.
  const changes = [{ path: ['camera'], value: playerId }];
  for (const { id } of inspections)
    await callStation('draft.editDevice', { deviceId: id, changes });
  goTo('tune', playerId);
}

interface Props {
  collection: string;
  tuning: Tuning;
  onClose(): void;
  onPlay(): void;
}

/** Says what Play does to a live camera's inspections, before it does it. */
export function PlayDialog({ collection, tuning, onPlay, onClose }: Props): ReactNode {
  const { t } = useTranslation();
  const { device, recipe, cameras } = tuning;
  const { inspections } = planPlay(device, { devices: recipe.devices, cameras });
  const names = inspections.map(({ name }) => name).join(', ');
  const waitsForRest = inspections.some(({ params }) => valueAt(params, ['trigger']) === 'at-rest');
  return (
    <Confirm
      title={t('recording.playTitle', { name: collection, camera: device.name })}
      verb={t('recording.playVerb')}
      disabledBecause={useRefusal('draft.addDevice')}
      onConfirm={() => play(collection, tuning).then(onPlay)}
      onClose={onClose}
    >
      <p>
        {names ? t('recording.playHint', { names }) : t('recording.playUnjudged')}{' '}
        {waitsForRest && t('recording.playAtRest')}
      </p>
    </Confirm>
  );
}
