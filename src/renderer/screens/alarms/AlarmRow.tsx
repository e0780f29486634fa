import { BellOff, BellRing, Check, CircleHelp, SlidersHorizontal } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { useTranslation } from 'react-i18next';
import type { Alarm } from '../../../shared/contract/alarms.ts';
import type { DeviceStatus } from '../../../shared/contract/devices.ts';
import { Button, IconButton } from '../../components/Button.tsx';
import { RestartButton } from '../../components/DeviceTrouble.tsx';
import { Menu, type MenuEntry } from '../../components/Menu.tsx';
import { toneIcons } from '../../components/Note.tsx';
import { announceFailure } from '../../components/Toasts.tsx';
import { callStation, useRefusal } from '../../connection/calls.ts';
import { goTo } from '../../frame/navigation.ts';
import { useFormat } from '../../language/format.ts';
import { say } from '../../language/say.ts';
import { AlarmHelp } from './AlarmHelp.tsx';
import { isUnseen, tones } from './alarms.ts';

const SHELVINGS = { quarter: 15, hour: 60, shift: 480 } as const;

export function acknowledge(alarms: Alarm[]): void {
  callStation('alarms.acknowledge', { keys: alarms.map(({ key }) => key) }).catch(announceFailure);
}

/** `device` is absent for an alarm of the station, or of a device that no longer runs. */
export function AlarmRow({
  alarm,
  device,
}: {
  alarm: Alarm;
  device: DeviceStatus | undefined;
}): ReactNode {
  const { t } = useTranslation();
  const format = useFormat();
  const refusal = useRefusal('alarms.acknowledge');
  const [helping, setHelping] = useState(false);
  const { key, priority, state, source, raised, shelvedUntil } = alarm;
  const Icon = state === 'shelved' ? BellOff : toneIcons[tones[priority]];
  const shownState = state === 'shelved' && !alarm.active ? 'shelvedCleared' : state;
  const shelve = (minutes: number): void =>
    void callStation('alarms.shelve', { key, minutes }).catch(announceFailure);
  const entries = (Object.keys(SHELVINGS) as (keyof typeof SHELVINGS)[]).map(
    (name): MenuEntry => ({
      title: t(`alarms.shelve.${name}`),
      icon: BellOff,
      disabledBecause: refusal,
      run: () => shelve(SHELVINGS[name]),
    }),
  );
  if (device)
    entries.push({
      title: t('run.openTune'),
      icon: SlidersHorizontal,
      run: () => goTo('tune', device.id),
    });
  return (
    <li className="alarm">
      <span className="alarm-priority" data-tone={tones[priority]} data-alarm={state}>
        <Icon />
        {t(`alarms.priorities.${priority}`)}
      </span>
      <div className="spread perishable">
        <p className="alarm-message">
          <strong>{source ?? t('alarms.station')}</strong>{' '}
          <span>{say(alarm.messagePhrase ?? alarm.message)}</span>
        </p>
        <p>{say(alarm.advicePhrase ?? alarm.advice)}</p>
        <p className="caption">
          <strong>
            {t(`alarms.states.${shownState}`, {
              time: shelvedUntil ? format.time(shelvedUntil) : '',
            })}
          </strong>
          {' · '}
          {t('alarms.raised', { time: format.dateTime(raised) })}
        </p>
      </div>
      {device?.state === 'failed' && alarm.active && <RestartButton deviceId={device.id} />}
      {isUnseen(alarm) && (
        <Button
          look="primary"
          icon={Check}
          disabledBecause={refusal}
          onPress={() => acknowledge([alarm])}
        >
          {t('alarms.acknowledge')}
        </Button>
      )}
      {state === 'shelved' && (
        <Button icon={BellRing} disabledBecause={refusal} onPress={() => shelve(0)}>
          {t('alarms.unshelve')}
        </Button>
      )}
      <IconButton
        look="plain"
        icon={CircleHelp}
        label={t('alarms.help')}
        onPress={() => setHelping(true)}
      />
      {helping && <AlarmHelp kind={alarm.kind} onClose={() => setHelping(false)} />}
      <Menu label={t('alarms.more')} entries={entries} />
    </li>
  );
}
