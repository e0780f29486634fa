import type { ReactNode } from 'react';
import { useTranslation } from 'react-i18next';
import type { CalibrationFigures } from '../../../../shared/calibration.ts';
import { useFormat } from '../../../language/format.ts';
import { say } from '../../../language/say.ts';
import type { Sighting } from './session.ts';

interface Props {
  title: string;
  /** These two stay in sight below what scrolls. */
  notes?: ReactNode;
  actions?: ReactNode;
  children: ReactNode;
}

/** A page's words and controls, beside the image. */
export function Side({ title, notes, actions, children }: Props): ReactNode {
  return (
    <section className="calibration-side" aria-label={title}>
      <h3>{title}</h3>
      {/* biome-ignore lint/a11y/noNoninteractiveTabindex: the keyboard needs a way to scroll */}
      <div className="calibration-body" tabIndex={0}>
        {children}
      </div>
      {notes}
      {actions && <div className="calibration-actions">{actions}</div>}
    </section>
  );
}

/** Its height is fixed, so that no button moves under a finger when the board comes and goes. */
export function SightingLine({ sighting }: { sighting: Sighting | undefined }): ReactNode {
  const { t } = useTranslation();
  const words = sighting && ('view' in sighting ? t('calibration.found') : say(sighting.missing));
  return (
    <p className="calibration-sighting caption" role="status">
      {words}
    </p>
  );
}

export function Facts({ rows }: { rows: [name: string, value: string][] }): ReactNode {
  return (
    <dl className="calibration-facts">
      {rows.map(([name, value]) => (
        <div key={name}>
          <dt>{name}</dt>
          <dd>{value}</dd>
        </div>
      ))}
    </dl>
  );
}

/** To three digits, which suits a microscope as well as a pallet. */
export function useMillimetres(): (length: number) => string {
  const format = useFormat();
  return (length) => format.quantity(Number(Number(length.toPrecision(3)).toFixed(5)), 'mm');
}

export function Figures({ figures }: { figures: CalibrationFigures }): ReactNode {
  const { t } = useTranslation();
  const format = useFormat();
  const mm = useMillimetres();
  return (
    <Facts
      rows={[
        [t('calibration.error'), mm(figures.error_mm)],
        [t('calibration.worst'), mm(figures.worst_mm)],
        [t('calibration.pixel'), mm(figures.mm_per_px)],
        [t('calibration.views'), format.number(figures.views)],
        [t('calibration.coverage'), format.quantity(Math.round(figures.coverage_percent), '%')],
      ]}
    />
  );
}
