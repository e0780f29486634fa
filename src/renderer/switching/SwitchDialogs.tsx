import type { ReactNode } from 'react';
import { useTranslation } from 'react-i18next';
import type { StationStatus } from '../../shared/contract/status.ts';
import { Button } from '../components/Button.tsx';
import { Dialog } from '../components/Dialog.tsx';
import { Note } from '../components/Note.tsx';
import { useMay } from '../connection/calls.ts';
import { useOnline } from '../connection/connection.ts';
import { useKnownCheck } from '../screens/tune/inspection/KnownCheck.tsx';
import { Switcher } from './Switcher.tsx';
import { closeSwitcher, switchTo, type Target, useSwitching } from './switching.ts';

/** The steps of a recipe switch, wherever it was started. */
export function SwitchDialogs({ status }: { status: StationStatus }): ReactNode {
  const switching = useSwitching();
  const active = status.activeRecipe;
  switch (switching.step) {
    case 'none':
      return null;
    case 'choosing':
      return <Switcher />;
    case 'draft-open':
      return <DraftQuestion active={active} devices={status.devices} target={switching.target} />;
    case 'refused':
      return <Refusal active={active} target={switching.target} error={switching.error} />;
  }
}

interface Props {
  active: Target | null;
  target: Target;
}

function DraftQuestion({
  active,
  devices,
  target,
}: Props & Pick<StationStatus, 'devices'>): ReactNode {
  const { t } = useTranslation();
  const online = useOnline();
  const mayCommit = useMay('draft.commit');
  const mayDiscard = useMay('draft.discard');
  const check = useKnownCheck();
  const actions = (
    <>
      <Button autoFocus onPress={closeSwitcher}>
        {t('app.cancel')}
      </Button>
      <Button
        look={mayCommit ? 'plain' : 'primary'}
        isDisabled={!online}
        onPress={() => switchTo(target, 'set-aside')}
      >
        {t('switching.setAside')}
      </Button>
      {mayDiscard && (
        <Button onPress={() => switchTo(target, 'discard')}>{t('switching.discard')}</Button>
      )}
      {mayCommit && (
        <Button
          look="primary"
          isPending={check.busy}
          onPress={() => check.guard(devices, async () => switchTo(target, 'commit'))}
        >
          {t('switching.commit')}
        </Button>
      )}
    </>
  );
  return (
    <Dialog
      role="alertdialog"
      size="wide"
      title={t('switching.draftTitle', { title: active?.title ?? '' })}
      actions={actions}
      onClose={closeSwitcher}
    >
      <p>{t('switching.draftQuestion', { title: target.title })}</p>
      {check.status}
      {online && !mayCommit && <Note tone="info">{t('switching.draftNeedsEngineer')}</Note>}
    </Dialog>
  );
}

function Refusal({ active, target, error }: Props & { error: Error }): ReactNode {
  const { t } = useTranslation();
  const online = useOnline();
  const actions = (
    <Button look="primary" autoFocus onPress={closeSwitcher}>
      {t('app.ok')}
    </Button>
  );
  return (
    <Dialog
      role="alertdialog"
      title={t('switching.refusedTitle', { title: target.title })}
      actions={actions}
      onClose={closeSwitcher}
    >
      <Note tone="error">{error.message}</Note>
      {online && active && active.id !== target.id && (
        <p>{t('switching.runsOn', { title: active.title })}</p>
      )}
    </Dialog>
  );
}
