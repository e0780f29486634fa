import { create } from 'zustand';
import { withStorage } from '../../storage.ts';

const KEY = 'sightline.holdRejects';

/** Whether this panel keeps a reject's image on the screen. The line runs on. */
export const useHold = create<{ holding: boolean }>(() => ({
  holding: withStorage((storage) => storage.getItem(KEY)) === 'true',
}));

export function setHolding(holding: boolean): void {
  withStorage((storage) => storage.setItem(KEY, String(holding)));
  useHold.setState({ holding });
}
