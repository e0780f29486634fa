import { create } from 'zustand';

const STORAGE_KEY = 'sightline.token';

/** The token that this page's links show to the station. It outlasts a reload, but not the tab. */
export const useToken = create<{ token: string | null; ended: boolean }>(() => ({
  token: globalThis.sessionStorage?.getItem(STORAGE_KEY) ?? null,
  ended: false,
}));

/** `ended` says that it was the station, not the user, that took the token away. */
export function keepToken(token: string | null, ended = false): void {
  if (token === null) sessionStorage.removeItem(STORAGE_KEY);
  else sessionStorage.setItem(STORAGE_KEY, token);
  useToken.setState({ token, ended });
}
