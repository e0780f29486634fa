import { useEffect, useState } from 'react';
import { create } from 'zustand';
import { withStorage } from '../../storage.ts';
import { LiveView } from '../../viewer/live-view.ts';

const KEY = 'sightline.holdRejects';

/** Whether this panel keeps a reject's image on the screen. The line runs on. */
export const useHold = create<{ holding: boolean }>(() => ({
  holding: withStorage((storage) => storage.getItem(KEY)) === 'true',
}));

export function setHolding(holding: boolean): void {
  withStorage((storage) => storage.setItem(KEY, String(holding)));
  useHold.setState({ holding });
}

/** By camera. They outlast the Run screen, so that a held or frozen image is there on the way back. */
const views = new Map<string, LiveView>();

export function useLastingView(cameraId: string): LiveView {
  const [view] = useState(() => {
    const earlier = views.get(cameraId);
    return earlier?.isHolding ? earlier : new LiveView(cameraId, { outlastsCanvas: true });
  });
  useEffect(() => void views.set(cameraId, view), [cameraId, view]);
  return view;
}

/** Lets go of what the views of all other cameras hold. */
export function keepViewsOf(cameraIds: string[]): void {
  for (const [cameraId, view] of views) {
    if (cameraIds.includes(cameraId)) continue;
    view.letGo();
    views.delete(cameraId);
  }
}
