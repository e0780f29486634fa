import type { ReactNode } from 'react';
import { useTranslation } from 'react-i18next';
import {
  type Bandwidth,
  estimateBandwidth,
  isOverloaded,
  SAFE_LOAD,
  type SharedLoad,
  sharedLoad,
} from '../../../../shared/bandwidth.ts';
import { Button } from '../../../components/Button.tsx';
import { Note } from '../../../components/Note.tsx';
import { useFormat } from '../../../language/format.ts';
import type { Tuning } from '../tuning.ts';

/** How full the camera's link is, and the question before a change that would overload it. */
export function LinkLoad({ tuning: { camera, overload } }: { tuning: Tuning }): ReactNode {
  const { t } = useTranslation();
  const format = useFormat();
  const inMb = ({
    used,
    capacity,
  }: Bandwidth | SharedLoad): { used: string; capacity: string } => ({
    used: format.number(Math.ceil((used ?? 0) / 1e6)),
    capacity: format.number(Math.round(capacity / 1e6)),
  });
  if (overload) {
    const { bandwidth } = overload;
    return (
      <Note tone="warning">
        {'port' in bandwidth
          ? t('link.sharedWarning', { ...inMb(bandwidth), port: bandwidth.port })
          : t('link.warning', inMb(bandwidth))}
        <div className="row link-question">
          <Button onPress={() => overload.answer(false)}>{t('app.cancel')}</Button>
          <Button onPress={() => overload.answer(true)}>{t('link.anyway')}</Button>
        </div>
      </Note>
    );
  }
  const now = camera && estimateBandwidth(camera);
  if (!now) return null;
  const shared = sharedLoad(camera);
  const loads = shared ? [now, shared] : [now];
  const load = Math.max(...loads.map(({ used, capacity }) => (used ?? 0) / capacity));
  const isOver = loads.some(isOverloaded);
  return (
    <div className="link-load" data-over={isOver || undefined}>
      <span>{t('link.load')}</span>
      <meter aria-label={t('link.load')} value={load} />
      <span>
        {now.used === null
          ? t('link.triggered', { rate: format.number(Math.floor(now.mostFrames * SAFE_LOAD)) })
          : t('link.usage', inMb(now))}
      </span>
      {shared && (
        <span className="link-shared">
          {t('link.shared', { ...inMb(shared), port: shared.port })}
        </span>
      )}
      {isOver && <strong>{t('link.overloaded')}</strong>}
    </div>
  );
}
