import { KeyRound, LogOut, UsersRound } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { useTranslation } from 'react-i18next';
import type { Session } from '../../shared/contract/access.ts';
import { Button } from '../components/Button.tsx';
import { Dialog } from '../components/Dialog.tsx';
import { FormDialog } from '../components/FormDialog.tsx';
import { TextBox } from '../components/Inputs.tsx';
import { announce, announceFailure } from '../components/Toasts.tsx';
import { callStation } from '../connection/calls.ts';
import { useNewPassword } from './new-password.tsx';
import { SignInDialog } from './SignIn.tsx';
import { showAccessDialog, signOut, useAccessDialog } from './session.ts';

const close = (): void => showAccessDialog(null);

export function AccessDialogs({ session }: { session: Session }): ReactNode {
  const { open } = useAccessDialog();
  if (open === null) return null;
  if (open === 'sign-in' || session.user === null) return <SignInDialog onClose={close} />;
  if (open === 'password') return <ChangePassword />;
  return <Account user={session.user} session={session} />;
}

function Account({
  user,
  session: { role, idleMinutes },
}: {
  user: string;
  session: Session;
}): ReactNode {
  const { t } = useTranslation();
  const leave = (): void => {
    close();
    signOut().catch(announceFailure);
  };
  return (
    <Dialog title={user} size="narrow" onClose={close}>
      <p className="soft">
        {role && t(`roleHints.${role}`)} {idleMinutes && t('access.idle', { count: idleMinutes })}
      </p>
      <Button look="primary" icon={LogOut} onPress={leave}>
        {t('access.signOut')}
      </Button>
      <Button icon={UsersRound} onPress={() => showAccessDialog('sign-in')}>
        {t('access.switchUser')}
      </Button>
      {!user.startsWith('token:') && (
        <Button icon={KeyRound} onPress={() => showAccessDialog('password')}>
          {t('access.changePassword')}
        </Button>
      )}
    </Dialog>
  );
}

function ChangePassword(): ReactNode {
  const { t } = useTranslation();
  const [current, setCurrent] = useState('');
  const { fields, password } = useNewPassword();
  const change = async (): Promise<void> => {
    await callStation('session.changePassword', { current, password: password ?? '' });
    announce(t('access.passwordChanged'));
    close();
  };
  return (
    <FormDialog
      title={t('access.changePassword')}
      verb={t('access.changePassword')}
      complete={current !== '' && password !== null}
      onSubmit={change}
      onClose={close}
    >
      <TextBox
        autoFocus
        type="password"
        label={t('access.currentPassword')}
        value={current}
        onChange={setCurrent}
      />
      {fields}
    </FormDialog>
  );
}
