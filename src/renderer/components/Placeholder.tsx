import { Hourglass, type LucideIcon, OctagonAlert, Unplug } from 'lucide-react';
import type { ReactNode } from 'react';
import { useTranslation } from 'react-i18next';
import { useConnection } from '../connection/connection.ts';
import './signals.css';

interface Props {
  icon: LucideIcon;
  title: string;
  /** What to do next. */
  hint?: string;
  children?: ReactNode;
}

/** Fills the room of something that is empty, loading or failed. */
export function Placeholder({ icon: Icon, title, hint, children }: Props): ReactNode {
  return (
    <div className="placeholder">
      <span className="placeholder-icon">
        <Icon />
      </span>
      <strong>{title}</strong>
      {hint && <p>{hint}</p>}
      {children}
    </div>
  );
}

/** Stands in for an answer that has not come, or was an error. */
export function Pending({ error }: { error?: Error | undefined }): ReactNode {
  const { t } = useTranslation();
  const lost = useConnection(({ lostAt }) => lostAt !== null);
  if (lost) {
    const hint = t('connection.waitingHint');
    return <Placeholder icon={Unplug} title={t('connection.waiting')} hint={hint} />;
  }
  if (error) {
    return <Placeholder icon={OctagonAlert} title={t('app.loadFailed')} hint={error.message} />;
  }
  return (
    <div className="loading" role="status">
      <Placeholder icon={Hourglass} title={t('app.loading')} />
    </div>
  );
}
