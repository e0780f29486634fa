import { Info } from 'lucide-react';
import type { ReactNode } from 'react';
import { Button, Tooltip, TooltipTrigger } from 'react-aria-components';
import { useTranslation } from 'react-i18next';
import type { StationStatus } from '../../shared/contract/status.ts';
import { announce } from '../components/Toasts.tsx';
import { alarmsOf } from '../screens/alarms/alarms.ts';
import { screens } from '../screens/screens.ts';
import { linkTo, type ScreenName, screenNames } from './navigation.ts';

interface Props {
  current: ScreenName;
  status: StationStatus | undefined;
}

export function Rail({ current, status }: Props): ReactNode {
  const { t } = useTranslation();
  const alarms = status ? alarmsOf(status) : [];
  return (
    <nav className="rail" aria-label={t('screens.navigation')}>
      {screenNames.map((name) => {
        const { icon: Icon, Screen } = screens[name];
        const title = t(`screens.${name}`);
        if (!Screen) {
          const hint = t('screens.absent', { title });
          return (
            <TooltipTrigger key={name} delay={300}>
              <Button className="rail-item" aria-disabled onPress={() => announce(hint, Info)}>
                <Icon />
                {title}
              </Button>
              <Tooltip className="tooltip" placement="right" offset={6}>
                {hint}
              </Tooltip>
            </TooltipTrigger>
          );
        }
        return (
          <a
            key={name}
            className="rail-item"
            href={linkTo(name)}
            aria-current={name === current ? 'page' : undefined}
            draggable={false}
          >
            <Icon />
            {title}
            {name === 'alarms' && alarms[0] && (
              <span className="rail-count" data-tone={alarms[0].severity}>
                {alarms.length}
              </span>
            )}
          </a>
        );
      })}
    </nav>
  );
}
