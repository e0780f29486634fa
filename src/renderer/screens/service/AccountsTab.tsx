import { KeyRound, Plus, Trash2, UserRoundPlus } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { useTranslation } from 'react-i18next';
import type { Account } from '../../../shared/contract/access.ts';
import { Button, IconButton } from '../../components/Button.tsx';
import { Confirm } from '../../components/Dialog.tsx';
import { Pending, Placeholder } from '../../components/Placeholder.tsx';
import { Table } from '../../components/Table.tsx';
import { announceFailure } from '../../components/Toasts.tsx';
import { callStation, useRefusal } from '../../connection/calls.ts';
import { useWatch } from '../../connection/watch.ts';
import { useFormat } from '../../language/format.ts';
import { NewAccount, NewToken, ResetPassword, RoleSelect } from './AccountDialogs.tsx';

export function AccountsTab(): ReactNode {
  const { t } = useTranslation();
  const format = useFormat();
  const { value: accounts, error } = useWatch('accounts.list', {});
  const tokens = useWatch('tokens.list', {}).value;
  const refusal = useRefusal('accounts.update');
  const [dialog, setDialog] = useState<ReactNode>(null);
  const onClose = (): void => setDialog(null);
  if (!accounts || !tokens) return <Pending error={error} />;

  const first = accounts.length === 0;
  const askTo = (what: 'remove' | 'revoke', name: string): void =>
    setDialog(
      <Confirm
        title={t(`accounts.${what}Title`, { name })}
        verb={t(`accounts.${what}`)}
        onClose={onClose}
        onConfirm={() =>
          callStation(what === 'remove' ? 'accounts.remove' : 'tokens.revoke', { name })
        }
      >
        {t(`accounts.${what}Hint`)}
      </Confirm>,
    );
  const heading = ({ name, created }: Account): ReactNode => (
    <th scope="row">
      {name}
      <p className="caption">{t('accounts.created', { time: format.dateTime(created) })}</p>
    </th>
  );
  const columns = [
    { title: t('access.name') },
    { title: t('accounts.role'), snug: true },
    { title: t('service.action'), hidden: true },
  ];

  return (
    <div className="accounts">
      <section className="panel sheet">
        <header className="sheet-heading">
          <h2 className="spread">{t('service.tabs.accounts')}</h2>
          <Button
            look="primary"
            icon={Plus}
            disabledBecause={refusal}
            onPress={() => setDialog(<NewAccount first={first} onClose={onClose} />)}
          >
            {t('accounts.add')}
          </Button>
        </header>
        {first ? (
          <Placeholder
            icon={UserRoundPlus}
            title={t('accounts.none')}
            hint={t('accounts.noneHint')}
          />
        ) : (
          <Table label={t('service.tabs.accounts')} columns={columns}>
            {accounts.map((account) => {
              const { name } = account;
              return (
                <tr key={name}>
                  {heading(account)}
                  <td className="snug">
                    <RoleSelect
                      label={t('accounts.roleOf', { name })}
                      value={account.role}
                      disabled={refusal !== undefined}
                      onChange={(role) =>
                        callStation('accounts.update', { name, role }).catch(announceFailure)
                      }
                    />
                  </td>
                  <td className="snug">
                    <IconButton
                      icon={KeyRound}
                      label={t('accounts.resetOf', { name })}
                      disabledBecause={refusal}
                      onPress={() => setDialog(<ResetPassword name={name} onClose={onClose} />)}
                    />
                    <IconButton
                      icon={Trash2}
                      label={t('accounts.removeNamed', { name })}
                      disabledBecause={refusal}
                      onPress={() => askTo('remove', name)}
                    />
                  </td>
                </tr>
              );
            })}
          </Table>
        )}
      </section>
      <section className="panel sheet">
        <header className="sheet-heading">
          <h2 className="spread">{t('accounts.tokens')}</h2>
          <Button
            icon={Plus}
            disabledBecause={refusal}
            onPress={() => setDialog(<NewToken onClose={onClose} />)}
          >
            {t('accounts.addToken')}
          </Button>
        </header>
        {tokens.length === 0 ? (
          <Placeholder
            icon={KeyRound}
            title={t('accounts.noTokens')}
            hint={t('accounts.noTokensHint')}
          />
        ) : (
          <Table label={t('accounts.tokens')} columns={columns}>
            {tokens.map((token) => (
              <tr key={token.name}>
                {heading(token)}
                <td className="snug">{t(`roles.${token.role}`)}</td>
                <td className="snug">
                  <IconButton
                    icon={Trash2}
                    label={t('accounts.revokeNamed', token)}
                    disabledBecause={refusal}
                    onPress={() => askTo('revoke', token.name)}
                  />
                </td>
              </tr>
            ))}
          </Table>
        )}
      </section>
      {dialog}
    </div>
  );
}
