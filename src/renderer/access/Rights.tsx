import { Lock, LogIn } from 'lucide-react';
import type { ReactNode } from 'react';
import { useTranslation } from 'react-i18next';
import { hasRights } from '../../shared/contract/call.ts';
import { type CallName, contract } from '../../shared/contract/index.ts';
import { Button } from '../components/Button.tsx';
import { Placeholder } from '../components/Placeholder.tsx';
import { showAccessDialog, useSession } from './session.ts';

export function SignInButton(): ReactNode {
  return (
    <Button icon={LogIn} onPress={() => showAccessDialog('sign-in')}>
      {useTranslation().t('access.signIn')}
    </Button>
  );
}

/** Shows its content to those who may make the call, and tells the others which role it takes. */
export function OnlyFor({ call, children }: { call: CallName; children: ReactNode }): ReactNode {
  const { t } = useTranslation();
  const { role } = contract[call];
  const own = useSession()?.role ?? null;
  if (role === 'anyone' || hasRights(own, role)) return children;
  return (
    <div className="panel sheet">
      <Placeholder
        icon={Lock}
        title={t('access.needsRole', { role: t(`roles.${role}`) })}
        hint={t('access.needsRoleHint')}
      >
        <SignInButton />
      </Placeholder>
    </div>
  );
}
