import type { AuditChange } from '../../shared/contract/audit.ts';
import type { StationBuilder } from '../core/extension.ts';
import { type AccountBook, Accounts } from './accounts.ts';
import { hashPassword } from './passwords.ts';

export const passwordChange: AuditChange = { field: 'password', old: '***', new: '***' };

export function addAccountCalls(station: StationBuilder): void {
  const needs = { accounts: Accounts };
  const watch = ({ accounts }: { accounts: AccountBook }, changed: () => void) =>
    accounts.changed.on(changed);

  station.implement('accounts.list', { needs, watch, handle: ({ accounts }) => accounts.list() });
  station.implement('accounts.create', {
    needs,
    async handle({ accounts, input: { name, role, password }, audit }) {
      audit({ target: name });
      accounts.create({ name, role, passwordHash: await hashPassword(password) });
      audit({ changes: [{ field: 'role', new: role }] });
    },
  });
  station.implement('accounts.update', {
    needs,
    async handle({ accounts, input: { name, role, password }, audit }) {
      const passwordHash = password === undefined ? undefined : await hashPassword(password);
      const before = accounts.update(name, { role, passwordHash });
      const changes = [
        ...(role && role !== before.role ? [{ field: 'role', old: before.role, new: role }] : []),
        ...(passwordHash ? [passwordChange] : []),
      ];
      audit({ target: before.name, changes });
    },
  });
  station.implement('accounts.remove', {
    needs,
    handle({ accounts, input, audit }) {
      const { name, role } = accounts.remove(input.name);
      audit({ target: name, changes: [{ field: 'role', old: role }] });
    },
  });

  station.implement('tokens.list', {
    needs,
    watch,
    handle: ({ accounts }) => accounts.listTokens(),
  });
  station.implement('tokens.create', {
    needs,
    handle({ accounts, input, caller, audit }) {
      audit({ target: input.name });
      const token = accounts.createToken({ ...input, createdBy: caller.user });
      audit({ changes: [{ field: 'role', new: input.role }] });
      return { token };
    },
  });
  station.implement('tokens.revoke', {
    needs,
    handle({ accounts, input, audit }) {
      audit({ changes: [{ field: 'role', old: accounts.revokeToken(input.name) }] });
    },
  });
}
