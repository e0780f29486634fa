import { BellOff, CircleCheck, SlidersHorizontal } from 'lucide-react';
import type { ReactNode } from 'react';
import { useTranslation } from 'react-i18next';
import type { StationStatus } from '../../../shared/contract/status.ts';
import { Button } from '../../components/Button.tsx';
import { RestartButton } from '../../components/DeviceTrouble.tsx';
import { toneIcons } from '../../components/Note.tsx';
import { Placeholder } from '../../components/Placeholder.tsx';
import { useOnline } from '../../connection/connection.ts';
import { goTo } from '../../frame/navigation.ts';
import { useFormat } from '../../language/format.ts';
import { type Alarm, alarmsOf } from './alarms.ts';
import './alarms.css';

export function AlarmsScreen({ status }: { status: StationStatus }): ReactNode {
  const { t } = useTranslation();
  const online = useOnline();
  const alarms = alarmsOf(status);
  return (
    <section className="panel sheet">
      <header className="sheet-heading">
        <h2>{t('screens.alarms')}</h2>
        <p className="soft perishable">{t('alarms.count', { count: alarms.length })}</p>
      </header>
      {alarms.length > 0 ? (
        <ul className="scrolling">
          {alarms.map((alarm) => (
            <AlarmRow key={alarm.id} alarm={alarm} />
          ))}
        </ul>
      ) : (
        <Placeholder
          icon={online ? CircleCheck : BellOff}
          title={t(online ? 'bar.noAlarms' : 'bar.alarmsUnknown')}
          hint={t(online ? 'alarms.noneHint' : 'alarms.unknownHint')}
        />
      )}
    </section>
  );
}

function AlarmRow({ alarm: { severity, message, since, device } }: { alarm: Alarm }): ReactNode {
  const { t } = useTranslation();
  const format = useFormat();
  const Icon = toneIcons[severity];
  return (
    <li className="alarm" data-tone={severity}>
      <span className="alarm-severity">
        <Icon />
        {t(`alarms.${severity}`)}
      </span>
      <div className="spread perishable">
        <strong>{device?.name ?? t('alarms.station')}</strong>
        <p>{message}</p>
        {since && <p className="caption">{t('alarms.since', { time: format.dateTime(since) })}</p>}
      </div>
      {device && severity === 'error' && <RestartButton deviceId={device.id} />}
      {device && (
        <Button icon={SlidersHorizontal} onPress={() => goTo('tune', device.id)}>
          {t('screens.tune')}
        </Button>
      )}
    </li>
  );
}
