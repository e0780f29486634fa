import type { Caller } from '../core/calls/caller.ts';
import type { Connections } from '../core/calls/connections.ts';
import type { CallDispatcher } from '../core/calls/dispatcher.ts';
import { innerClient } from '../core/calls/inner-client.ts';
import { isLoopback, plainAddress } from '../core/socket.ts';
import type { Links, SignIn } from './links.ts';

export async function signIn(
  { connections, dispatcher }: { connections: Connections; dispatcher: CallDispatcher },
  ...[{ via, address }, credentials]: Parameters<Links['signIn']>
): Promise<SignIn | null> {
  const peer = { via, local: isLoopback(address), address: plainAddress(address) };
  const first = connections.identify(peer);
  try {
    if (credentials) await innerClient(dispatcher, first).call('session.signIn', credentials);
  } catch {
    return null;
  }
  if (!first.role) return null;

  const token = first.token ?? undefined;
  const callerNow = (): Caller | undefined => {
    try {
      const caller = connections.identify(peer, token);
      return caller.role ? caller : undefined;
    } catch {
      return undefined;
    }
  };
  return {
    client() {
      const caller = callerNow();
      caller?.noteActivity();
      return caller && innerClient(dispatcher, caller);
    },
    end() {
      const caller = callerNow();
      if (!caller?.token) return;
      innerClient(dispatcher, caller)
        .call('session.signOut', {})
        .catch(() => undefined);
    },
  };
}
