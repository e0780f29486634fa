import { Check, type LucideIcon, OctagonAlert, X } from 'lucide-react';
import { type ReactNode, useEffect } from 'react';
import { useTranslation } from 'react-i18next';
import { create } from 'zustand';
import { reasonOf } from '../../shared/errors.ts';
import { Button, IconButton } from './Button.tsx';
import './signals.css';

const SHOW_MS = 4000;
const SHOW_OFFER_MS = 12_000;

type Offer = { title: string; run(): void };

interface Messages {
  done: { text: string; icon: LucideIcon; offer: Offer | undefined } | null;
  failure: string | null;
}

const useToasts = create<Messages>(() => ({
  done: null,
  failure: null,
}));
let fading: ReturnType<typeof setTimeout> | undefined;

/** Says something briefly, such as that a change has been made. */
export function announce(text: string, icon: LucideIcon = Check, offer?: Offer): void {
  useToasts.setState({ done: { text, icon, offer } });
  clearTimeout(fading);
  fading = setTimeout(() => useToasts.setState({ done: null }), offer ? SHOW_OFFER_MS : SHOW_MS);
}

/** Says why something was refused, until the user dismisses it or goes elsewhere. */
export function announceFailure(error: unknown): void {
  useToasts.setState({ failure: reasonOf(error) });
}

const dismiss = (): void => useToasts.setState({ failure: null });

export function Toasts(): ReactNode {
  const { t } = useTranslation();
  const { done, failure } = useToasts();
  useEffect(() => {
    addEventListener('hashchange', dismiss);
    return () => removeEventListener('hashchange', dismiss);
  }, []);
  return (
    <div className="toasts" data-theme="dark" role="status">
      {done && (
        <div className="toast">
          <done.icon />
          <p>{done.text}</p>
          {done.offer && <Button onPress={done.offer.run}>{done.offer.title}</Button>}
        </div>
      )}
      {failure && (
        <div className="toast" data-tone="error">
          <OctagonAlert />
          <p>{failure}</p>
          <IconButton icon={X} label={t('app.dismiss')} onPress={dismiss} />
        </div>
      )}
    </div>
  );
}
