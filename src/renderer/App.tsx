import { type ReactNode, useEffect } from 'react';
import { I18nProvider } from 'react-aria-components';
import { useTranslation } from 'react-i18next';
import type { Session } from '../shared/contract/access.ts';
import { AccessDialogs } from './access/AccessDialogs.tsx';
import { SignInPage } from './access/SignIn.tsx';
import { useSession, useSignInUpkeep } from './access/session.ts';
import { Pending } from './components/Placeholder.tsx';
import { Toasts } from './components/Toasts.tsx';
import { useOnline } from './connection/connection.ts';
import { useWatch } from './connection/watch.ts';
import { LostBanner, RecoveryBanner } from './frame/Banners.tsx';
import { useScreenName } from './frame/navigation.ts';
import { Rail } from './frame/Rail.tsx';
import { ScreenGuard } from './frame/ScreenGuard.tsx';
import { StatusBar } from './frame/StatusBar.tsx';
import { useLanguageUpkeep } from './language/translation.ts';
import { ChangeoverBanner } from './screens/instructions/Checklist.tsx';
import { screens } from './screens/screens.ts';
import { RestoredDialog } from './screens/service/RestoreDialog.tsx';
import { SwitchDialogs } from './switching/SwitchDialogs.tsx';
import './frame/frame.css';

export function App(): ReactNode {
  const { i18n } = useTranslation();
  const session = useSession();
  useSignInUpkeep(session);
  useLanguageUpkeep();
  return (
    <I18nProvider locale={i18n.language}>
      {session?.role === null ? (
        <SignInPage commissioning={session.commissioning} />
      ) : (
        <Station session={session} />
      )}
      <RestoredDialog />
    </I18nProvider>
  );
}

function Station({ session }: { session: Session | undefined }): ReactNode {
  const { t } = useTranslation();
  const { value: status, error } = useWatch('station.status', {});
  const online = useOnline();
  const name = useScreenName() ?? 'run';
  const { Screen } = screens[name];

  const title = status ? t('app.windowTitle', { station: status.name }) : t('app.name');
  useEffect(() => {
    document.title = title;
  }, [title]);

  return (
    <div className="app" data-stale={!online || undefined}>
      <StatusBar status={status} />
      <Rail current={name} />
      <main className="stage">
        <h1 className="visually-hidden">{t(`screens.${name}`)}</h1>
        <LostBanner />
        <RecoveryBanner />
        {name === 'run' && <ChangeoverBanner />}
        <ScreenGuard key={name}>
          {status ? <Screen status={status} /> : <Pending error={error} />}
        </ScreenGuard>
      </main>
      {status && <SwitchDialogs status={status} />}
      {session && <AccessDialogs session={session} />}
      <Toasts />
    </div>
  );
}
