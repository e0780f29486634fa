import { Info, OctagonAlert, TriangleAlert } from 'lucide-react';
import type { ReactNode } from 'react';
import './signals.css';

/** Each tone has its own shape, so that colour never speaks alone. */
export const toneIcons = { info: Info, warning: TriangleAlert, error: OctagonAlert };

interface Props {
  tone: keyof typeof toneIcons;
  actions?: ReactNode;
  children: ReactNode;
}

export function Note({ tone, actions, children }: Props): ReactNode {
  const Icon = toneIcons[tone];
  return (
    <div className="note" data-tone={tone} role={tone === 'error' ? 'alert' : 'status'}>
      <Icon />
      <div className="note-text">{children}</div>
      {actions}
    </div>
  );
}
