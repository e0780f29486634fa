import { CameraOff, Cpu, ImageOff } from 'lucide-react';
import { type ReactNode, useEffect } from 'react';
import { useTranslation } from 'react-i18next';
import type { DeviceStatus } from '../../../shared/contract/devices.ts';
import type { StationStatus } from '../../../shared/contract/status.ts';
import { DeviceTrouble } from '../../components/DeviceTrouble.tsx';
import { Placeholder } from '../../components/Placeholder.tsx';
import { StateMark } from '../../components/StateMark.tsx';
import { useChosenItem } from '../../frame/navigation.ts';
import { NoRecipeActive } from '../../switching/NoRecipes.tsx';
import { DeviceTabs } from './DeviceTabs.tsx';
import { ImageBench } from './image/ImageBench.tsx';
import { ReplayNote } from './image/ReplayNote.tsx';
import { InspectionBench } from './inspection/InspectionBench.tsx';
import { isInspection } from './inspection/tool-fields.ts';
import { goToTune, placeIn, stayWith } from './places.ts';
import { RecipeStrip } from './RecipeStrip.tsx';
import { SetAsideDraft } from './SetAsideDraft.tsx';
import type { Tuning } from './tuning.ts';
import { Workbench } from './Workbench.tsx';

export function TuneScreen({ status }: { status: StationStatus }): ReactNode {
  const { activeRecipe } = status;
  const { recipeId, deviceId: chosenId } = placeIn(useChosenItem());
  const id = recipeId ?? activeRecipe?.id;
  // Work on changes that are held back goes on when the line switches to another recipe.
  const heldId = recipeId === undefined && activeRecipe?.heldBack ? id : undefined;
  useEffect(() => {
    if (heldId !== undefined) stayWith(heldId, chosenId);
  }, [heldId, chosenId]);
  const choose = (deviceId: string): void => goToTune({ recipeId, deviceId });
  if (id === undefined) return <NoRecipeActive />;
  return (
    <Workbench key={id} recipeId={id} states={status.devices} chosenId={chosenId} onChoose={choose}>
      {({ recipe, types, tuning, state, addButton }) => (
        <>
          <RecipeStrip recipe={recipe} running={activeRecipe} />
          <div className="tune-devices">
            <DeviceTabs
              recipe={recipe}
              types={types}
              states={status.devices}
              chosenId={tuning?.device.id}
              onChoose={choose}
            />
            {addButton}
          </div>
          <SetAsideDraft recipe={recipe} />
          {tuning && <ReplayNote tuning={tuning} />}
          {tuning && state?.kind === 'camera' ? (
            <ImageBench key={state.id} state={state} tuning={tuning} />
          ) : tuning && isInspection(tuning.device) ? (
            <InspectionBench key={tuning.device.id} state={state} tuning={tuning} />
          ) : (
            <NoImage tuning={tuning} state={state} />
          )}
        </>
      )}
    </Workbench>
  );
}

function NoImage({ tuning, state }: { tuning?: Tuning; state?: DeviceStatus }): ReactNode {
  const { t } = useTranslation();
  if (tuning && !tuning.isLive && tuning.cameras.includes(tuning.device))
    return (
      <div className="panel sheet">
        <Placeholder
          icon={CameraOff}
          title={t('prepare.noLiveImage')}
          hint={t('prepare.storedOnly')}
        />
      </div>
    );
  return (
    <div className="panel sheet">
      {state && <DeviceTrouble device={state} />}
      {tuning ? (
        <Placeholder icon={ImageOff} title={t('tune.noImage')}>
          {state && <StateMark state={state.state} />}
        </Placeholder>
      ) : (
        <Placeholder icon={Cpu} title={t('tune.noDevices')} hint={t('tune.noDevicesHint')} />
      )}
    </div>
  );
}
