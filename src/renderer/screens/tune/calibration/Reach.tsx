import type { ReactNode } from 'react';
import { useTranslation } from 'react-i18next';
import type { Point } from '../../../../shared/areas.ts';
import { calibratedAreaOf } from '../../../../shared/calibrated-area.ts';
import type { Calibration } from '../../../../shared/calibration.ts';
import type { Lens } from '../../../../shared/plane.ts';
import { useLayout } from '../../../viewer/shapes/Stage.tsx';

/* Where a calibration holds, which its remaining error does not tell. */

/** With less of the image covered, in percent, most of what is measured lies beside the board. */
const WELL_COVERED = 50;

/** Darkens the parts of the image in which nothing is measured. */
export function ReachMarks({ lens }: { lens: Lens }): ReactNode {
  const { image, origin, scale, toScreen } = useLayout();
  const [width, height] = [image.width * scale, image.height * scale];
  const whole = `M${origin.x} ${origin.y}h${width}v${height}h${-width}z`;
  const step = ({ x, y }: Point): string => `${x} ${y}`;
  const inner = calibratedAreaOf(lens, image).outline.map(toScreen).map(step).join('L');
  return <path className="calibration-beyond" d={`${whole}M${inner}z`} />;
}

export function ReachWords({ calibration }: { calibration: Calibration }): ReactNode {
  const { t } = useTranslation();
  const { lens, image, lens_model, figures } = calibration;
  const percent = Math.round(100 - calibratedAreaOf(lens, image).percent);
  const isGuessed = lens_model === 'radial' && (figures?.coverage_percent ?? 0) < WELL_COVERED;
  return (
    <>
      {percent > 0 && <p className="caption">{t('calibration.beyond', { percent })}</p>}
      {isGuessed && <p className="caption">{t('calibration.guessed')}</p>}
    </>
  );
}
