import type { ReactNode } from 'react';
import { useTranslation } from 'react-i18next';
import type { StationStatus } from '../../shared/contract/status.ts';
import { useAction } from '../components/action.ts';
import { Button } from '../components/Button.tsx';
import { Dialog } from '../components/Dialog.tsx';
import { Note } from '../components/Note.tsx';
import { callStation, useMay, useRefusal } from '../connection/calls.ts';
import { useOnline } from '../connection/connection.ts';
import { refusedFields } from '../form/refused.ts';
import { checkedVersion } from '../screens/tune/checked-draft.ts';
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
      return <DraftQuestion active={active} target={switching.target} />;
    case 'refused':
      return <Refusal active={active} target={switching.target} error={switching.error} />;
  }
}

interface Props {
  active: Target | null;
  target: Target;
}

function DraftQuestion({ active, target }: Props): ReactNode {
  const { t } = useTranslation();
  const online = useOnline();
  const mayCommit = useMay('draft.commit');
  const mayDiscard = useMay('draft.discard');
  const noSwitch = useRefusal('recipes.activate');
  const check = useKnownCheck();
  const commit = useAction(async () => {
    const draft = {
      read: () => callStation('recipes.get', { id: active?.id ?? '' }),
      refused: refusedFields,
    };
    const version = await check.run((steps) => checkedVersion(draft, steps));
    if (version !== undefined) await switchTo(target, 'commit', version);
  });
  const actions = (
    <>
      <Button autoFocus onPress={closeSwitcher}>
        {t('app.cancel')}
      </Button>
      <Button
        look={mayCommit ? 'plain' : 'primary'}
        disabledBecause={noSwitch}
        onPress={() => switchTo(target, 'set-aside')}
      >
        {t('switching.setAside')}
      </Button>
      {mayDiscard && (
        <Button onPress={() => switchTo(target, 'discard')}>{t('switching.discard')}</Button>
      )}
      {mayCommit && (
        <Button look="primary" isPending={commit.busy} onPress={commit.run}>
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
      {commit.error && <Note tone="error">{commit.error.message}</Note>}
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
