import { Cpu, ImageOff, Plus } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { useTranslation } from 'react-i18next';
import type { DeviceStatus } from '../../../shared/contract/devices.ts';
import type { StationStatus } from '../../../shared/contract/status.ts';
import { Button } from '../../components/Button.tsx';
import { DeviceTrouble } from '../../components/DeviceTrouble.tsx';
import { Pending, Placeholder } from '../../components/Placeholder.tsx';
import { StateMark } from '../../components/StateMark.tsx';
import { callStation, useMay } from '../../connection/calls.ts';
import { catchUp, useWatch } from '../../connection/watch.ts';
import { goTo, useChosenItem } from '../../frame/navigation.ts';
import { NoRecipeActive } from '../../switching/NoRecipes.tsx';
import { AddDevice } from './AddDevice.tsx';
import { DeviceSettings } from './DeviceSettings.tsx';
import { DeviceTabs } from './DeviceTabs.tsx';
import { DraftBar } from './DraftBar.tsx';
import { Edits } from './edits.ts';
import { ImageBench } from './image/ImageBench.tsx';
import { SetAsideDraft } from './SetAsideDraft.tsx';
import { useTuning } from './tuning.ts';
import './tune.css';

export function TuneScreen({ status }: { status: StationStatus }): ReactNode {
  const id = status.activeRecipe?.id;
  if (id === undefined) return <NoRecipeActive />;
  return <Workbench key={id} recipeId={id} states={status.devices} />;
}

function editsOf(recipeId: string): Edits {
  return new Edits({
    write: async ({ deviceId, changes: given }) => {
      const changes = typeof given === 'function' ? given() : given;
      if (changes.length > 0) await callStation('draft.editDevice', { deviceId, changes });
    },
    catchUp: (deviceId) =>
      Promise.all([
        catchUp('recipes.get', { id: recipeId }),
        catchUp('cameras.state', { deviceId }),
      ]),
  });
}

function Workbench({ recipeId, states }: { recipeId: string; states: DeviceStatus[] }): ReactNode {
  const { t } = useTranslation();
  const { value: recipe, error } = useWatch('recipes.get', { id: recipeId });
  const { value: types, error: typesError } = useWatch('devices.types', {});
  const mayAdd = useMay('draft.addDevice');
  const chosenId = useChosenItem();
  const [edits] = useState(() => editsOf(recipeId));
  const [adding, setAdding] = useState(false);
  /** Rises with each discard, which also drops what is typed but not sent. */
  const [round, setRound] = useState(0);
  const device = recipe?.devices.find(({ id }) => id === chosenId) ?? recipe?.devices[0];
  const state = states.find(({ id }) => id === device?.id);
  const tuning = useTuning({ recipe, device, state, types, edits });
  if (!recipe || !types) return <Pending error={error ?? typesError} />;

  return (
    <div className="tune">
      <div className="tune-view">
        <div className="tune-devices">
          <DeviceTabs recipe={recipe} types={types} states={states} chosenId={device?.id} />
          <Button
            look={device ? 'plain' : 'primary'}
            icon={Plus}
            isDisabled={!mayAdd}
            onPress={() => setAdding(true)}
          >
            {t('tune.add')}
          </Button>
        </div>
        <SetAsideDraft recipe={recipe} />
        {tuning && state?.kind === 'camera' ? (
          <ImageBench key={state.id} state={state} tuning={tuning} />
        ) : (
          <NoImage hasDevice={device !== undefined} state={state} />
        )}
      </div>
      <section className="panel tune-settings" aria-label={t('tune.settings')}>
        {tuning && (
          <DeviceSettings key={tuning.device.id} tuning={tuning} types={types} round={round} />
        )}
        {!device && <p className="placeholder soft">{t('tune.noDeviceChosen')}</p>}
        <DraftBar
          recipe={recipe}
          types={types}
          edits={edits}
          onDiscarded={() => setRound(round + 1)}
        />
      </section>
      {adding && (
        <AddDevice
          recipe={recipe}
          types={types}
          onAdded={(id) => goTo('tune', id)}
          onClose={() => setAdding(false)}
        />
      )}
    </div>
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
