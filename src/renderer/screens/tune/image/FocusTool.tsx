import { RotateCcw } from 'lucide-react';
import { type ReactNode, useEffect, useState } from 'react';
import { useTranslation } from 'react-i18next';
import type { Region } from '../../../../shared/frames.ts';
import { Button } from '../../../components/Button.tsx';
import { useFormat } from '../../../language/format.ts';
import { middleOf } from '../../../viewer/shapes/geometry.ts';
import { RegionShape } from '../../../viewer/shapes/Shapes.tsx';
import { Stage } from '../../../viewer/shapes/Stage.tsx';
import { type ToolProps, useMeasures } from './bench.tsx';

/** Frames that were measured in the old area may still be on their way for so long. */
const SETTLE_MS = 400;

export function FocusTool({ bench }: ToolProps): ReactNode {
  const { t } = useTranslation();
  const format = useFormat();
  const [area, setArea] = useState(() => middleOf(bench.image, 0.35));
  const [peak, setPeak] = useState({ score: 0, from: 0 });
  const score = useMeasures(bench, { area })?.measures?.area?.focus ?? 0;
  useEffect(
    () =>
      bench.view.painted.subscribe((header) => {
        const score = header?.measures?.area?.focus ?? 0;
        setPeak((held) =>
          score > held.score && performance.now() > held.from ? { ...held, score } : held,
        );
      }),
    [bench.view],
  );
  const move = (next: Region): void => {
    setArea(next);
    setPeak({ score: 0, from: performance.now() + SETTLE_MS });
  };
  const best = Math.max(peak.score, score);
  const share = best > 0 ? score / best : 0;

  return (
    <div className="tool-panel">
      {bench.over(
        <Stage view={bench.view}>
          <RegionShape name={t('tools.area')} value={area} onChange={move} />
        </Stage>,
      )}
      <div className="row focus-reading">
        <output aria-label={t('tools.focusScore')} aria-live="off">
          {format.number(score, 1)}
        </output>
        <div className="spread">
          <meter aria-label={t('tools.focusScore')} value={share} />
          <p className="caption">
            {t('tools.peak')} <b>{format.number(best, 1)}</b> ·{' '}
            {t('tools.ofPeak', { percent: Math.round(share * 100) })}
          </p>
        </div>
        <Button icon={RotateCcw} onPress={() => setPeak({ score: 0, from: 0 })}>
          {t('tools.resetPeak')}
        </Button>
      </div>
      <p className="caption">{t('tools.focusHint')}</p>
    </div>
  );
}
