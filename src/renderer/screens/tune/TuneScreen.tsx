import { Cpu, ImageOff } from 'lucide-react';
import type { ReactNode } from 'react';
import { useTranslation } from 'react-i18next';
import type { DeviceStatus } from '../../../shared/contract/devices.ts';
import type { StationStatus } from '../../../shared/contract/status.ts';
import { DeviceTrouble } from '../../components/DeviceTrouble.tsx';
import { Placeholder } from '../../components/Placeholder.tsx';
import { StateMark } from '../../components/StateMark.tsx';
import { goTo, useChosenItem } from '../../frame/navigation.ts';
import { NoRecipeActive } from '../../switching/NoRecipes.tsx';
import { DeviceTabs } from './DeviceTabs.tsx';
import { ImageBench } from './image/ImageBench.tsx';
import { ReplayNote } from './image/ReplayNote.tsx';
import { InspectionBench } from './inspection/InspectionBench.tsx';
import { SetAsideDraft } from './SetAsideDraft.tsx';
import { Workbench } from './Workbench.tsx';

export function TuneScreen({ status }: { status: StationStatus }): ReactNode {
  const id = status.activeRecipe?.id;
  const chosenId = useChosenItem();
  if (id === undefined) return <NoRecipeActive />;
  return (
    <Workbench
      key={id}
      recipeId={id}
      states={status.devices}
      chosenId={chosenId}
      onChoose={(device) => goTo('tune', device)}
    >
      {({ recipe, types, tuning, state, addButton }) => (
        <>
          <div className="tune-devices">
            <DeviceTabs
              recipe={recipe}
              types={types}
              states={status.devices}
              chosenId={tuning?.device.id}
            />
            {addButton}
          </div>
          <SetAsideDraft recipe={recipe} />
          {tuning && <ReplayNote tuning={tuning} />}
          {tuning && state?.kind === 'camera' ? (
            <ImageBench key={state.id} state={state} tuning={tuning} />
          ) : tuning && state?.kind === 'inspection' ? (
            <InspectionBench key={state.id} state={state} tuning={tuning} />
          ) : (
            <NoImage hasDevice={tuning !== undefined} state={state} />
          )}
        </>
      )}
    </Workbench>
  );
}

function NoImage({ hasDevice, state }: { hasDevice: boolean; state?: DeviceStatus }): ReactNode {
  const { t } = useTranslation();
  return (
    <div className="panel sheet">
      {state && <DeviceTrouble device={state} />}
      {hasDevice ? (
        <Placeholder icon={ImageOff} title={t('tune.noImage')}>
          {state && <StateMark state={state.state} />}
        </Placeholder>
      ) : (
        <Placeholder icon={Cpu} title={t('tune.noDevices')} hint={t('tune.noDevicesHint')} />
      )}
    </div>
  );
}
