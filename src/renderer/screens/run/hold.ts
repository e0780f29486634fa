import { create } from 'zustand';

const KEY = 'sightline.holdRejects';

/** Whether this panel keeps a reject's image on the screen. The line runs on. */
export const useHold = create<{ holding: boolean }>(() => ({
  holding: localStorage.getItem(KEY) === 'true',
}));

export function setHolding(holding: boolean): void {
  localStorage.setItem(KEY, String(holding));
  useHold.setState({ holding });
}
