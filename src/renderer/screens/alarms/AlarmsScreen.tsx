import { BellOff, CheckCheck, CircleCheck } from 'lucide-react';
import type { ReactNode } from 'react';
import { useTranslation } from 'react-i18next';
import type { StationStatus } from '../../../shared/contract/status.ts';
import { Button } from '../../components/Button.tsx';
import { Pending, Placeholder } from '../../components/Placeholder.tsx';
import { Tabs } from '../../components/Tabs.tsx';
import { useRefusal } from '../../connection/calls.ts';
import { useOnline } from '../../connection/connection.ts';
import { useWatch } from '../../connection/watch.ts';
import { useChosenItem } from '../../frame/navigation.ts';
import { AlarmHistory } from './AlarmHistory.tsx';
import { AlarmRow, acknowledge } from './AlarmRow.tsx';
import { isUnseen } from './alarms.ts';
import './alarms.css';

const TABS = ['current', 'history'] as const;

export function AlarmsScreen({ status }: { status: StationStatus }): ReactNode {
  const { t } = useTranslation();
  const chosen = useChosenItem() === 'history' ? 'history' : 'current';
  return (
    <>
      <Tabs
        screen="alarms"
        label={t('alarms.parts')}
        tabs={TABS.map((name) => [name, t(`alarms.tabs.${name}`)])}
        chosen={chosen}
      />
      <section className="panel sheet">
        {chosen === 'history' ? <AlarmHistory /> : <CurrentAlarms status={status} />}
      </section>
    </>
  );
}

function CurrentAlarms({ status }: { status: StationStatus }): ReactNode {
  const { t } = useTranslation();
  const online = useOnline();
  const refusal = useRefusal('alarms.acknowledge');
  const { value: alarms, error } = useWatch('alarms.list', {});
  if (!alarms) return <Pending error={error} />;
  if (alarms.length === 0) {
    return (
      <Placeholder
        icon={online ? CircleCheck : BellOff}
        title={t(online ? 'bar.noAlarms' : 'bar.alarmsUnknown')}
        hint={t(online ? 'alarms.noneHint' : 'alarms.unknownHint')}
      />
    );
  }
  const unseen = alarms.filter(isUnseen);
  return (
    <>
      <header className="sheet-heading">
        <h2>{t('screens.alarms')}</h2>
        <p className="soft spread perishable">
          {t('alarms.summary', {
            active: alarms.filter(({ active }) => active).length,
            unseen: unseen.length,
          })}
        </p>
        <Button
          icon={CheckCheck}
          disabledBecause={refusal ?? (unseen.length === 0 && t('alarms.allSeen'))}
          onPress={() => acknowledge(unseen)}
        >
          {t('alarms.acknowledgeAll')}
        </Button>
      </header>
      <ul className="scrolling" tabIndex={refusal ? 0 : undefined}>
        {alarms.map((alarm) => (
          <AlarmRow
            key={alarm.key}
            alarm={alarm}
            device={status.devices.find(({ id }) => id === alarm.deviceId)}
          />
        ))}
      </ul>
    </>
  );
}
