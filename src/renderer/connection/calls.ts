import { t } from 'i18next';
import { useTranslation } from 'react-i18next';
import { hasRights } from '../../shared/contract/call.ts';
import {
  type CallName,
  contract,
  type InputOf,
  type OutputOf,
} from '../../shared/contract/index.ts';
import { StationError } from '../../shared/errors.ts';
import { translated } from '../language/say.ts';
import { useConnection, useOnline } from './connection.ts';
import { useWatch } from './watch.ts';

export async function callStation<Name extends CallName>(
  name: Name,
  input: InputOf<Name>,
): Promise<OutputOf<Name>> {
  const { client } = useConnection.getState();
  if (!client) throw new StationError('unavailable', t('connection.notSent'));
  return client.call(name, input).catch((error) => {
    throw translated(StationError.from(error));
  });
}

/** Why a call cannot be made now, if the station is away or the user's role does not allow it. */
export function useRefusal(name: CallName): string | undefined {
  const { t } = useTranslation();
  const online = useOnline();
  const own = useWatch('session.get', {}).value?.role ?? null;
  const { role } = contract[name];
  if (!online) return t('why.offline');
  if (role === 'anyone' || hasRights(own, role)) return undefined;
  return t('why.role', { role: t(`roles.${role}`) });
}

/** Whether to offer a call: the station is there and the user's role allows it. */
export function useMay(name: CallName): boolean {
  return useRefusal(name) === undefined;
}
