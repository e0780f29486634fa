import type { ReactNode } from 'react';
import { useTranslation } from 'react-i18next';
import { Button } from '../../../components/Button.tsx';
import { Note } from '../../../components/Note.tsx';
import { useFormat } from '../../../language/format.ts';
import type { Tuning } from '../tuning.ts';
import { type Bandwidth, estimateBandwidth, SAFE_LOAD } from './bandwidth.ts';

/** How full the camera's link is, and the question before a change that would overload it. */
export function LinkLoad({ tuning: { camera, overload } }: { tuning: Tuning }): ReactNode {
  const { t } = useTranslation();
  const format = useFormat();
  const inMb = ({ used, capacity }: Bandwidth): { used: string; capacity: string } => ({
    used: format.number(Math.ceil((used ?? 0) / 1e6)),
    capacity: format.number(Math.round(capacity / 1e6)),
  });
  if (overload) {
    return (
      <Note tone="warning">
        {t('link.warning', inMb(overload.bandwidth))}
        <div className="row link-question">
          <Button onPress={() => overload.answer(false)}>{t('app.cancel')}</Button>
          <Button onPress={() => overload.answer(true)}>{t('link.anyway')}</Button>
        </div>
      </Note>
    );
  }
  const now = camera && estimateBandwidth(camera);
  if (!now) return null;
  const load = (now.used ?? 0) / now.capacity;
  return (
    <div className="link-load" data-over={load > SAFE_LOAD || undefined}>
      <span>{t('link.load')}</span>
      <meter aria-label={t('link.load')} value={load} />
      <span>
        {now.used === null
          ? t('link.triggered', { rate: format.number(Math.floor(now.mostFrames * SAFE_LOAD)) })
          : t('link.usage', inMb(now))}
      </span>
      {load > SAFE_LOAD && <strong>{t('link.overloaded')}</strong>}
    </div>
  );
}
