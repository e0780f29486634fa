import { ArrowDown, ArrowUp, Cpu, PencilLine, SlidersHorizontal } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { useTranslation } from 'react-i18next';
import type { DeviceStatus } from '../../../shared/contract/devices.ts';
import { Button, IconButton } from '../../components/Button.tsx';
import { Placeholder } from '../../components/Placeholder.tsx';
import { StateMark } from '../../components/StateMark.tsx';
import { announceFailure } from '../../components/Toasts.tsx';
import { callStation, useRefusal } from '../../connection/calls.ts';
import { useWatch } from '../../connection/watch.ts';
import { say } from '../../language/say.ts';
import { changesInDevice } from '../tune/changes.ts';
import { moveDevice } from '../tune/device/DeviceMenu.tsx';
import { goToTune } from '../tune/places.ts';
import { SetAsideDraft } from '../tune/SetAsideDraft.tsx';
import { Workbench, type WorkbenchView } from '../tune/Workbench.tsx';

interface Props {
  id: string;
  states: DeviceStatus[];
}

export function RecipeDevices({ id, states }: Props): ReactNode {
  const [chosenId, choose] = useState<string>();
  return (
    <Workbench recipeId={id} states={states} chosenId={chosenId} onChoose={choose}>
      {(view) => <DeviceList {...view} states={states} onChoose={choose} />}
    </Workbench>
  );
}

function DeviceList(
  props: WorkbenchView & { states: DeviceStatus[]; onChoose(id: string): void },
): ReactNode {
  const { recipe, types, tuning, states, onChoose } = props;
  const { t } = useTranslation();
  const refusal = useRefusal('draft.moveDevice');
  const problems = useWatch('recipes.check', { id: recipe.id }).value;
  const { devices, committedDevices, version } = recipe;
  const removed = committedDevices.filter(({ id }) => !devices.some((device) => device.id === id));
  return (
    <>
      <SetAsideDraft recipe={recipe} />
      <section className="panel sheet">
        <header className="sheet-heading">
          <span className="spread" />
          <Button
            icon={SlidersHorizontal}
            onPress={() =>
              goToTune({
                recipeId: recipe.active ? undefined : recipe.id,
                deviceId: tuning?.device.id,
              })
            }
          >
            {t('prepare.open')}
          </Button>
          {props.addButton}
        </header>
        {(recipe.heldBack || !recipe.active) && (
          <p className="settings-hint caption">
            {t(recipe.heldBack ? 'prepare.heldBack' : 'library.inactive')}
          </p>
        )}
        {devices.length + removed.length === 0 && (
          <Placeholder icon={Cpu} title={t('tune.noDevices')} />
        )}
        <ul
          className="scrolling device-list"
          aria-label={t('tune.devices')}
          hidden={devices.length + removed.length === 0}
        >
          {devices.map((device, at) => {
            const { id, name, type } = device;
            const state = states.find((running) => running.id === id);
            const found = problems?.find(({ deviceId }) => deviceId === id);
            const problem = found
              ? (found.messagePhrase ?? found.message)
              : (state?.reasonPhrase ?? state?.reason);
            return (
              <li key={id} className="row" data-current={id === tuning?.device.id || undefined}>
                <button
                  type="button"
                  className="spread"
                  aria-pressed={id === tuning?.device.id}
                  onClick={() => onChoose(id)}
                >
                  <span className="recipe-title">
                    <strong>{name}</strong>
                    {state && <StateMark state={state.state} />}
                    {changesInDevice(device, recipe, types) > 0 && (
                      <PencilLine
                        className="device-changed"
                        role="img"
                        aria-label={t('tune.changed')}
                      />
                    )}
                  </span>
                  <span className="caption">
                    {say(types.find((known) => known.type === type)?.title) ?? type}
                  </span>
                  {problem && <span className="problem">{say(problem)}</span>}
                </button>
                <IconButton
                  icon={ArrowUp}
                  label={t('deviceMenu.earlierNamed', { name })}
                  disabledBecause={refusal ?? (at === 0 && t('library.isFirst'))}
                  onPress={() => moveDevice(id, at - 1, version)}
                />
                <IconButton
                  icon={ArrowDown}
                  label={t('deviceMenu.laterNamed', { name })}
                  disabledBecause={refusal ?? (at === devices.length - 1 && t('library.isLast'))}
                  onPress={() => moveDevice(id, at + 1, version)}
                />
              </li>
            );
          })}
          {removed.map(({ id: deviceId, name }) => (
            <li key={deviceId} className="row">
              <p className="spread soft">{t('deviceMenu.removed', { name })}</p>
              <Button
                disabledBecause={refusal}
                onPress={() =>
                  callStation('draft.discardDevice', { deviceId }).catch(announceFailure)
                }
              >
                {t('library.bringBack')}
              </Button>
            </li>
          ))}
        </ul>
      </section>
    </>
  );
}
