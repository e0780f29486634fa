import { Plus } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { useTranslation } from 'react-i18next';
import type { DeviceStatus, DeviceTypeInfo } from '../../../shared/contract/devices.ts';
import type { RecipeDetail } from '../../../shared/contract/recipes.ts';
import { Button } from '../../components/Button.tsx';
import { Pending } from '../../components/Placeholder.tsx';
import { useRefusal } from '../../connection/calls.ts';
import { catchUp, latest, useWatch } from '../../connection/watch.ts';
import { AddDevice } from './AddDevice.tsx';
import { DeviceSettings } from './DeviceSettings.tsx';
import { DraftBar } from './DraftBar.tsx';
import { Edits } from './edits.ts';
import { callUndoably, forgetSteps } from './steps.ts';
import { type Tuning, useTuning } from './tuning.ts';
import './tune.css';

export function editsOf(id: string): Edits {
  /** The version after the last edit from here, which the watch may not show yet. */
  let own = 0;
  return new Edits({
    async write({ deviceId, key, changes: given }) {
      const changes = typeof given === 'function' ? given() : given;
      if (changes.length === 0) return;
      const ifVersion = Math.max(own, latest('recipes.get', { id })?.version ?? 0);
      own = 0;
      own = (await callUndoably('draft.editDevice', { deviceId, changes, ifVersion }, key)).version;
    },
    catchUp: (deviceId) =>
      Promise.all([catchUp('recipes.get', { id }), catchUp('cameras.state', { deviceId })]),
  });
}

export interface WorkbenchView {
  recipe: RecipeDetail;
  types: DeviceTypeInfo[];
  tuning: Tuning | undefined;
  /** Of the chosen device, if it runs the draft. */
  state: DeviceStatus | undefined;
  addButton: ReactNode;
}

interface Props {
  recipeId: string;
  states: DeviceStatus[];
  chosenId: string | undefined;
  onChoose(deviceId: string): void;
  /** What stands beside the settings. */
  children(view: WorkbenchView): ReactNode;
}

/** The settings of one of a recipe's devices, and its draft. */
export function Workbench({ recipeId, states, chosenId, onChoose, children }: Props): ReactNode {
  const { t } = useTranslation();
  const { value: recipe, error } = useWatch('recipes.get', { id: recipeId });
  const { value: types, error: typesError } = useWatch('devices.types', {});
  const addRefusal = useRefusal('draft.addDevice');
  const [edits] = useState(() => editsOf(recipeId));
  const [adding, setAdding] = useState(false);
  /** Rises with each discard, which also drops what is typed but not sent. */
  const [round, setRound] = useState(0);
  const device = recipe?.devices.find(({ id }) => id === chosenId) ?? recipe?.devices[0];
  // A device whose changes are held back runs other settings than the form shows.
  const state = recipe?.heldBack ? undefined : states.find(({ id }) => id === device?.id);
  const tuning = useTuning({ recipe, device, state, types, edits });
  if (!recipe || !types) return <Pending error={error ?? typesError} />;

  const addButton = (
    <Button
      look={device ? 'plain' : 'primary'}
      icon={Plus}
      disabledBecause={addRefusal}
      onPress={() => setAdding(true)}
    >
      {t('tune.add')}
    </Button>
  );
  return (
    <div className="tune">
      <div className="tune-view">{children({ recipe, types, tuning, state, addButton })}</div>
      <section className="panel tune-settings" aria-label={t('tune.settings')}>
        {tuning && (
          <DeviceSettings key={tuning.device.id} tuning={tuning} types={types} round={round} />
        )}
        {!device && <p className="placeholder soft">{t('tune.noDeviceChosen')}</p>}
        <DraftBar
          recipe={recipe}
          types={types}
          edits={edits}
          onDiscarded={() => {
            for (const { id } of recipe.devices) forgetSteps(id);
            setRound(round + 1);
          }}
        />
      </section>
      {adding && (
        <AddDevice
          recipe={recipe}
          types={types}
          onAdded={onChoose}
          onClose={() => setAdding(false)}
        />
      )}
    </div>
  );
}
