import {
  Activity,
  CircleDashed,
  CircleHelp,
  CirclePause,
  CircleStop,
  OctagonAlert,
  RefreshCw,
} from 'lucide-react';
import type { ReactNode } from 'react';
import { useTranslation } from 'react-i18next';
import { useOnline } from '../connection/connection.ts';
import './signals.css';

const icons = {
  starting: CircleDashed,
  running: Activity,
  switching: RefreshCw,
  degraded: OctagonAlert,
  failed: OctagonAlert,
  idle: CirclePause,
  paused: CirclePause,
  stopped: CircleStop,
  unknown: CircleHelp,
};

/** The state of the station or a device. Without a connection no state is claimed. */
export function StateMark({ state }: { state: keyof typeof icons }): ReactNode {
  const { t } = useTranslation();
  const shown = useOnline() ? state : 'unknown';
  const Icon = icons[shown];
  return (
    <span className="state" data-state={shown}>
      <Icon />
      {t(`states.${shown}`)}
    </span>
  );
}
