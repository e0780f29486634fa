import { type ReactNode, useState } from 'react';
import { useTranslation } from 'react-i18next';
import { useAction } from '../components/action.ts';
import { Button } from '../components/Button.tsx';
import { FormDialog } from '../components/FormDialog.tsx';
import { TextBox } from '../components/Inputs.tsx';
import { Keyboard } from '../components/Keyboard.tsx';
import { Note } from '../components/Note.tsx';
import { useToken } from '../connection/token.ts';
import { LostBanner } from '../frame/Banners.tsx';
import logo from '../icon.svg';
import { LanguageMenu } from '../language/LanguageMenu.tsx';
import { signIn, signInWithToken } from './session.ts';
import './access.css';

function useCredentials(): { fields: ReactNode; complete: boolean; submit(): Promise<void> } {
  const { t } = useTranslation();
  const [name, setName] = useState('');
  const [password, setPassword] = useState('');
  const fields = (
    <div className="side-by-side">
      <TextBox autoFocus label={t('access.name')} value={name} onChange={setName} />
      <TextBox
        type="password"
        label={t('access.password')}
        value={password}
        onChange={setPassword}
      />
    </div>
  );
  const submit = (): Promise<void> => signIn(name, password).finally(() => setPassword(''));
  return { fields, complete: name.trim() !== '' && password !== '', submit };
}

export function SignInDialog({ onClose }: { onClose(): void }): ReactNode {
  const { t } = useTranslation();
  const { fields, complete, submit } = useCredentials();
  return (
    <FormDialog
      title={t('access.signIn')}
      verb={t('access.signIn')}
      complete={complete}
      onSubmit={() => submit().then(onClose)}
      onClose={onClose}
    >
      {fields}
    </FormDialog>
  );
}

/** All that a client without rights is shown. */
export function SignInPage({ commissioning }: { commissioning: boolean }): ReactNode {
  const { t } = useTranslation();
  const ended = useToken((state) => state.ended);
  const { fields, complete, submit } = useCredentials();
  /** Null while a name and a password are asked for. */
  const [token, setToken] = useState<string | null>(null);
  const { run, busy, error } = useAction(
    token === null ? submit : () => signInWithToken(token.trim()),
  );
  return (
    <main className="sign-in">
      <form
        className="panel stack"
        onSubmit={(event) => {
          event.preventDefault();
          run();
        }}
      >
        <div className="row">
          <h1 className="spread">
            <img src={logo} alt="" /> {t('access.signInTo')}
          </h1>
          <LanguageMenu />
        </div>
        <LostBanner />
        {commissioning && <Note tone="info">{t('access.noAccountsYet')}</Note>}
        {ended && !error && <Note tone="info">{t('access.ended')}</Note>}
        {token === null ? (
          fields
        ) : (
          <TextBox
            autoFocus
            type="password"
            label={t('access.token')}
            value={token}
            onChange={setToken}
          />
        )}
        {error && <Note tone="error">{error.message}</Note>}
        <div className="side-by-side">
          <Button onPress={() => setToken(token === null ? '' : null)}>
            {t(token === null ? 'access.useToken' : 'access.usePassword')}
          </Button>
          <Button
            look="primary"
            type="submit"
            disabledBecause={
              token === null ? !complete && t('access.incomplete') : !token && t('access.noToken')
            }
            isPending={busy}
          >
            {t('access.signIn')}
          </Button>
        </div>
        <Keyboard />
      </form>
    </main>
  );
}
