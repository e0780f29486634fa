import type { StationBuilder } from '../core/extension.ts';
import { passwordChange } from './account-calls.ts';
import { Accounts } from './accounts.ts';
import { SignIns } from './sign-ins.ts';

export function addSessionCalls(station: StationBuilder): void {
  const needs = { accounts: Accounts, signIns: SignIns };

  station.implement('session.get', {
    needs,
    handle: ({ accounts, signIns, caller: { user, role, token } }) => ({
      user,
      role,
      commissioning: accounts.isEmpty,
      idleMinutes: signIns.idleMinutesOf(token),
    }),
    watch: ({ signIns }, changed) => signIns.changed.on(changed),
  });
  station.implement('session.signIn', {
    needs,
    async handle({ accounts, signIns, input: { name, password }, caller, audit }) {
      // A name that is no account's is often a password in the wrong field.
      audit({ target: accounts.find(name)?.name ?? '' });
      const token = await signIns.signIn(name, password, caller);
      const replaced = caller.token;
      caller.present(token);
      if (replaced) signIns.signOut(replaced);
      audit({ by: caller });
      return { token };
    },
  });
  station.implement('session.resume', {
    handle: ({ caller, input }) => caller.present(input.token),
  });
  station.implement('session.keepAlive', { handle: ({ caller }) => caller.noteActivity() });
  station.implement('session.signOut', {
    needs,
    handle({ signIns, caller }) {
      if (caller.token) signIns.signOut(caller.token);
      caller.present(null);
    },
  });
  station.implement('session.changePassword', {
    needs,
    async handle({ signIns, caller, input, audit }) {
      await signIns.changePassword(caller, input.current, input.password);
      audit({ target: caller.user ?? '', changes: [passwordChange] });
    },
  });
}
