import { type ReactNode, useEffect, useState } from 'react';
import { createPortal } from 'react-dom';
import { useTranslation } from 'react-i18next';
import type { FrameHeader, Look, Probe } from '../../../../shared/frames.ts';
import type { LiveView } from '../../../viewer/live-view.ts';
import type { Size } from '../../../viewer/viewport.ts';
import type { Tuning } from '../tuning.ts';

/** What a tool gets of the image that it works on. */
export interface Bench {
  view: LiveView;
  image: Size;
  /** It outlasts the tool that set it. */
  look: Look;
  setLook(look: Look): void;
  setProbe(probe: Probe): void;
  /** Put something over the image, or beside it. */
  over(content: ReactNode): ReactNode;
  beside(content: ReactNode): ReactNode;
}

export interface ToolProps {
  bench: Bench;
  tuning: Tuning;
  onClose(): void;
}

export function useBench(view: LiveView): { bench: Bench; over: ReactNode; beside: ReactNode } {
  const { t } = useTranslation();
  const [look, setLook] = useState<Look>({});
  const [probe, setProbe] = useState<Probe>({});
  const [over, setOver] = useState<HTMLElement | null>(null);
  const [beside, setBeside] = useState<HTMLElement | null>(null);
  useEffect(() => view.wish({ look, probe }), [view, look, probe]);
  const [black, white] = look.range ?? [0, 0];
  return {
    bench: {
      view,
      look,
      setLook,
      setProbe,
      get image() {
        return view.layout.getState()?.image ?? { width: 1, height: 1 };
      },
      over: (content) => over && createPortal(content, over),
      beside: (content) => beside && createPortal(content, beside),
    },
    over: (
      <>
        <div className="bench-slot" ref={setOver} />
        {look.range && (
          <span className="viewer-flag bench-flag">{t('tools.stretched', { black, white })}</span>
        )}
      </>
    ),
    beside: <div className="bench-slot" ref={setBeside} />,
  };
}

/** Figures that change faster cannot be read. */
const SHOW_EVERY_MS = 100;

/** Has this measured in each frame, and returns the header of a recent one. */
export function useMeasures({ view, setProbe }: Bench, probe: Probe): FrameHeader | null {
  const [header, setHeader] = useState<FrameHeader | null>(null);
  const wanted = JSON.stringify(probe);
  useEffect(() => {
    setProbe(JSON.parse(wanted));
    return () => setProbe({});
  }, [setProbe, wanted]);
  useEffect(() => {
    const timer = setInterval(() => setHeader(view.painted.getState()), SHOW_EVERY_MS);
    return () => clearInterval(timer);
  }, [view]);
  return header;
}
