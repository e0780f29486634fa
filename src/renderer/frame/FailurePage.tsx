import { RotateCw } from 'lucide-react';
import type { ReactNode } from 'react';
import { useTranslation } from 'react-i18next';
import type { StartFailure } from '../../shared/link.ts';
import { Button } from '../components/Button.tsx';
import { Note } from '../components/Note.tsx';
import logo from '../icon.svg';
import { useFormat } from '../language/format.ts';
import { say } from '../language/say.ts';
import { askWindow } from './desktop-window.ts';

/** Why the station cannot start. It is in the language last shown, since no station can be asked. */
export function FailurePage({ failure }: { failure: StartFailure }): ReactNode {
  const { t } = useTranslation();
  const time = useFormat().time(failure.triedAt);
  return (
    <main className="start-failure">
      <div className="panel">
        <h1>
          <img src={logo} alt="" /> {t('startFailure.title')}
        </h1>
        <Note tone="error">
          <p className="start-failure-cause">{say(failure.cause)}</p>
        </Note>
        <p>{t('startFailure.advice')}</p>
        <p>{t(failure.keepsTrying ? 'startFailure.keepsTrying' : 'startFailure.closesSoon')}</p>
        <div className="start-failure-actions">
          <span className="spread soft">{t('startFailure.lastTry', { time })}</span>
          <Button onPress={() => askWindow({ op: 'close' })}>{t('window.close')}</Button>
          <Button
            look="primary"
            icon={RotateCw}
            isPending={failure.isTrying}
            onPress={() => askWindow({ op: 'retry' })}
          >
            {t('startFailure.retry')}
          </Button>
        </div>
      </div>
    </main>
  );
}
