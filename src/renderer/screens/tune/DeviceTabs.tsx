import { Camera, Cpu, OctagonAlert, PencilLine, ScanSearch } from 'lucide-react';
import type { ReactNode } from 'react';
import { ToggleButton, ToggleButtonGroup } from 'react-aria-components';
import { useTranslation } from 'react-i18next';
import type { DeviceStatus, DeviceTypeInfo } from '../../../shared/contract/devices.ts';
import type { RecipeDetail } from '../../../shared/contract/recipes.ts';
import { changesInDevice } from './changes.ts';

interface Props {
  recipe: RecipeDetail;
  types: DeviceTypeInfo[];
  states: DeviceStatus[];
  chosenId: string | undefined;
  onChoose(deviceId: string): void;
}

export function DeviceTabs({ recipe, types, states, chosenId, onChoose }: Props): ReactNode {
  const { t } = useTranslation();
  if (chosenId === undefined) return null;
  return (
    <ToggleButtonGroup
      className="device-tabs"
      aria-label={t('tune.devices')}
      disallowEmptySelection
      selectedKeys={[chosenId]}
      onSelectionChange={([id]) => onChoose(String(id))}
    >
      {recipe.devices.map((device) => {
        const state = states.find(({ id }) => id === device.id);
        const kind = types.find(({ type }) => type === device.type)?.kind;
        const Icon = kind === 'camera' ? Camera : kind === 'inspection' ? ScanSearch : Cpu;
        return (
          <ToggleButton key={device.id} id={device.id} className="device-tab">
            {state?.state === 'failed' ? (
              <OctagonAlert className="device-failed" role="img" aria-label={t('states.failed')} />
            ) : (
              <Icon />
            )}
            <span className="clipped">{device.name}</span>
            {changesInDevice(device, recipe, types) > 0 && (
              <PencilLine className="device-changed" role="img" aria-label={t('tune.changed')} />
            )}
          </ToggleButton>
        );
      })}
    </ToggleButtonGroup>
  );
}
