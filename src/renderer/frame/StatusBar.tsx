import {
  BellOff,
  ChevronDown,
  CircleCheck,
  Maximize,
  Minimize,
  Moon,
  Sun,
  UserRound,
} from 'lucide-react';
import { type ReactNode, useSyncExternalStore } from 'react';
import { Button } from 'react-aria-components';
import { useTranslation } from 'react-i18next';
import type { StationStatus } from '../../shared/contract/status.ts';
import { showAccessDialog, useSession } from '../access/session.ts';
import { DraftBadge } from '../components/Badges.tsx';
import { IconButton } from '../components/Button.tsx';
import { DisabledButton } from '../components/DisabledButton.tsx';
import { toneIcons } from '../components/Note.tsx';
import { announceFailure } from '../components/Toasts.tsx';
import { useRefusal } from '../connection/calls.ts';
import { useOnline } from '../connection/connection.ts';
import logo from '../icon.svg';
import { LanguageMenu } from '../language/LanguageMenu.tsx';
import { say } from '../language/say.ts';
import { tones, useAlarmsInSight } from '../screens/alarms/alarms.ts';
import { openSwitcher } from '../switching/switching.ts';
import { goTo, linkTo } from './navigation.ts';
import { StationState } from './StationState.tsx';
import { chooseTheme, useTheme } from './theme.ts';

export function StatusBar({ status }: { status: StationStatus | undefined }): ReactNode {
  const { t } = useTranslation();
  const dark = useTheme() === 'dark';
  return (
    <header className="bar" data-theme="dark">
      <img className="bar-logo" src={logo} alt="" draggable={false} />
      <div className="bar-station">
        <strong className="clipped">{status?.name ?? t('app.name')}</strong>
        {status && <StationState status={status} />}
      </div>
      {status && <ActiveRecipe status={status} />}
      {status ? <TopAlarm /> : <span className="spread" />}
      <User />
      <div className="bar-tools">
        <LanguageMenu />
        <IconButton
          icon={dark ? Sun : Moon}
          label={t(dark ? 'bar.lightTheme' : 'bar.darkTheme')}
          onPress={() => chooseTheme(dark ? 'light' : 'dark')}
        />
        <FullScreenButton />
      </div>
    </header>
  );
}

function ActiveRecipe({ status }: { status: StationStatus }): ReactNode {
  const { t } = useTranslation();
  const refusal = useRefusal('recipes.activate');
  const { activeRecipe: active, requestedRecipe: requested } = status;
  const caption = active?.number
    ? t('bar.numberedRecipe', { number: active.number })
    : t('bar.recipe');
  const face = (
    <>
      <span className="bar-lines perishable">
        <span className="caption clipped" data-switching={requested ? true : undefined}>
          {requested ? t('bar.switchingTo', { title: requested.title }) : caption}
        </span>
        <strong className="clipped">{active?.title ?? t('bar.noRecipe')}</strong>
      </span>
      {active?.hasDraft && <DraftBadge />}
      <ChevronDown />
    </>
  );
  return refusal ? (
    <DisabledButton className="bar-recipe" aria-haspopup="dialog" reason={refusal}>
      {face}
    </DisabledButton>
  ) : (
    <Button className="bar-recipe" aria-haspopup="dialog" onPress={openSwitcher}>
      {face}
    </Button>
  );
}

function TopAlarm(): ReactNode {
  const { t } = useTranslation();
  const alarms = useAlarmsInSight();
  const online = useOnline() && alarms !== undefined;
  const [top, ...others] = alarms ?? [];
  if (!online || !top) {
    return (
      <a className="bar-alarm" href={linkTo('alarms')}>
        {online ? <CircleCheck /> : <BellOff />}
        <span className="clipped">{t(online ? 'bar.noAlarms' : 'bar.alarmsUnknown')}</span>
      </a>
    );
  }
  const Icon = toneIcons[tones[top.priority]];
  return (
    <a
      className="bar-alarm"
      href={linkTo('alarms')}
      data-tone={tones[top.priority]}
      data-alarm={top.state}
    >
      <Icon />
      <span className="bar-lines" aria-live="polite">
        <strong className="clipped">
          {top.state !== 'unacknowledged' && `${t(`alarms.states.${top.state}`, { time: '' })} · `}
          {top.source ?? t('alarms.station')}
        </strong>
        <span className="clipped">{say(top.messagePhrase ?? top.message)}</span>
      </span>
      {others.length > 0 && <strong>{t('bar.moreAlarms', { count: others.length })}</strong>}
    </a>
  );
}

function User(): ReactNode {
  const { t } = useTranslation();
  const session = useSession();
  if (!session) return null;
  const name = session.user ?? t(session.commissioning ? 'bar.commissioning' : 'bar.signedOut');
  const open = (): void =>
    session.commissioning ? goTo('service', 'accounts') : showAccessDialog('account');
  return (
    <Button className="bar-user" onPress={open}>
      <UserRound />
      <span className="bar-lines perishable">
        <span className="clipped">{name}</span>
        {session.role && <span className="caption clipped">{t(`roles.${session.role}`)}</span>}
      </span>
    </Button>
  );
}

function onFullScreenChange(listener: () => void): () => void {
  document.addEventListener('fullscreenchange', listener);
  return () => document.removeEventListener('fullscreenchange', listener);
}

function FullScreenButton(): ReactNode {
  const { t } = useTranslation();
  const full = useSyncExternalStore(onFullScreenChange, () => !!document.fullscreenElement);
  const toggle = (): Promise<void> =>
    full ? document.exitFullscreen() : document.documentElement.requestFullscreen();
  return (
    <IconButton
      icon={full ? Minimize : Maximize}
      label={t(full ? 'bar.leaveFullScreen' : 'bar.fullScreen')}
      disabledBecause={!document.fullscreenEnabled && t('bar.noFullScreen')}
      onPress={() => toggle().catch(announceFailure)}
    />
  );
}
