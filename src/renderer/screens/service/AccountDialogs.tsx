import { Copy } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { useTranslation } from 'react-i18next';
import { type Role, roles } from '../../../shared/contract/call.ts';
import { useNewPassword } from '../../access/new-password.tsx';
import { signIn } from '../../access/session.ts';
import { Button } from '../../components/Button.tsx';
import { Dialog } from '../../components/Dialog.tsx';
import { FormDialog } from '../../components/FormDialog.tsx';
import { Select, TextBox } from '../../components/Inputs.tsx';
import { announce, announceFailure } from '../../components/Toasts.tsx';
import { callStation } from '../../connection/calls.ts';

interface Closable {
  onClose(): void;
}

export function RoleSelect(props: {
  label: string;
  value: Role;
  disabled: boolean;
  onChange(role: Role): void;
}): ReactNode {
  const { t } = useTranslation();
  return <Select {...props} options={roles.map((role) => [role, t(`roles.${role}`)] as const)} />;
}

function useNameAndRole(
  usual: Role,
  fixed = false,
): { fields: ReactNode; name: string; role: Role } {
  const { t } = useTranslation();
  const [name, setName] = useState('');
  const [role, setRole] = useState(usual);
  const fields = (
    <>
      <div className="side-by-side">
        <TextBox autoFocus label={t('access.name')} value={name} onChange={setName} />
        <div className="labelled">
          <span aria-hidden>{t('accounts.role')}</span>
          <RoleSelect label={t('accounts.role')} value={role} disabled={fixed} onChange={setRole} />
        </div>
      </div>
      <p className="caption">{t(fixed ? 'accounts.firstHint' : `roleHints.${role}`)}</p>
    </>
  );
  return { fields, name: name.trim(), role };
}

export function NewAccount({ first, onClose }: Closable & { first: boolean }): ReactNode {
  const { t } = useTranslation();
  const { fields, name, role } = useNameAndRole(first ? 'technician' : 'operator', first);
  const { fields: passwordFields, password } = useNewPassword();
  const create = async (): Promise<void> => {
    if (password === null) return;
    await callStation('accounts.create', { name, role, password });
    // The rights of commissioning have just ended.
    if (first) await signIn(name, password);
    onClose();
  };
  return (
    <FormDialog
      title={t('accounts.add')}
      verb={t('accounts.create')}
      complete={name !== '' && password !== null}
      onSubmit={create}
      onClose={onClose}
    >
      {fields}
      {passwordFields}
    </FormDialog>
  );
}

export function ResetPassword({ name, onClose }: Closable & { name: string }): ReactNode {
  const { t } = useTranslation();
  const { fields, password } = useNewPassword({ autoFocus: true });
  const reset = async (): Promise<void> => {
    await callStation('accounts.update', { name, password: password ?? '' });
    announce(t('access.passwordChanged'));
    onClose();
  };
  return (
    <FormDialog
      title={t('accounts.resetOf', { name })}
      verb={t('accounts.reset')}
      complete={password !== null}
      onSubmit={reset}
      onClose={onClose}
    >
      {fields}
      <p className="caption">{t('accounts.resetHint')}</p>
    </FormDialog>
  );
}

export function NewToken({ onClose }: Closable): ReactNode {
  const { t } = useTranslation();
  const { fields, name, role } = useNameAndRole('viewer');
  const [token, setToken] = useState<string>();
  if (token === undefined) {
    const create = async (): Promise<void> =>
      setToken((await callStation('tokens.create', { name, role })).token);
    return (
      <FormDialog
        title={t('accounts.addToken')}
        verb={t('accounts.create')}
        complete={name !== ''}
        onSubmit={create}
        onClose={onClose}
      >
        {fields}
      </FormDialog>
    );
  }
  const copy = (): Promise<void> =>
    navigator.clipboard
      .writeText(token)
      .then(() => announce(t('accounts.copied')), announceFailure);
  // A page that is served without TLS has no clipboard.
  const actions = navigator.clipboard && (
    <Button look="primary" icon={Copy} onPress={copy}>
      {t('accounts.copy')}
    </Button>
  );
  return (
    <Dialog title={name} actions={actions} onClose={onClose}>
      <p>{t('accounts.tokenOnce')}</p>
      <output className="box code token">{token}</output>
    </Dialog>
  );
}
