import { useEffect, useRef } from 'react';
import { create } from 'zustand';
import type { Session } from '../../shared/contract/access.ts';
import { callStation } from '../connection/calls.ts';
import { keepToken, useToken } from '../connection/token.ts';
import { useWatch } from '../connection/watch.ts';

type AccessDialog = 'account' | 'sign-in' | 'password' | null;

export const useAccessDialog = create<{ open: AccessDialog }>(() => ({ open: null }));
export const showAccessDialog = (open: AccessDialog): void => useAccessDialog.setState({ open });

export function useSession(): Session | undefined {
  return useWatch('session.get', {}).value;
}

export async function signIn(name: string, password: string): Promise<void> {
  keepToken((await callStation('session.signIn', { name, password })).token);
}

export async function signInWithToken(token: string): Promise<void> {
  await callStation('session.resume', { token });
  keepToken(token);
}

export function signOut(): Promise<unknown> {
  keepToken(null);
  return callStation('session.signOut', {});
}

/** Tells the station that someone is at the screen, and notices when it ends the sign-in. */
export function useSignInUpkeep(session: Session | undefined): void {
  const user = session?.user ?? null;
  const before = useRef(user);
  useEffect(() => {
    const left = before.current !== null && user === null;
    if (left) showAccessDialog(null);
    if (left && useToken.getState().token) keepToken(null, true);
    before.current = user;
  }, [user]);

  const idleMinutes = session?.idleMinutes;
  useEffect(() => {
    if (!idleMinutes) return;
    const everyMs = Math.min(30_000, (idleMinutes * 60_000) / 10);
    let toldAt = -Infinity;
    const onInput = (): void => {
      if (performance.now() - toldAt < everyMs) return;
      toldAt = performance.now();
      // A lost connection has its own banner.
      callStation('session.keepAlive', {}).catch(() => undefined);
    };
    const listening = new AbortController();
    for (const event of ['pointerdown', 'keydown', 'wheel']) {
      window.addEventListener(event, onInput, {
        capture: true,
        passive: true,
        signal: listening.signal,
      });
    }
    return () => listening.abort();
  }, [idleMinutes]);
}
