import type { ReactNode } from 'react';
import { useTranslation } from 'react-i18next';
import { useStore } from 'zustand';
import { valueAt } from '../../../../shared/json.ts';
import { UNMOVED } from '../../../../shared/poses.ts';
import type { LiveView } from '../../../viewer/live-view.ts';
import { AreaShape } from '../../../viewer/shapes/AreaShape.tsx';
import { kindOf } from '../../../viewer/shapes/areas.ts';
import { Stage } from '../../../viewer/shapes/Stage.tsx';
import type { Setup } from './setup.ts';

/** What an engineer drags on the held image. */
export function Drawing({
  view,
  setup: { tuning, chosen, scale, set },
}: {
  view: LiveView;
  setup: Setup;
}): ReactNode {
  const { t } = useTranslation();
  const zoomed = useStore(view.readout, ({ canZoomOut }) => canZoomOut);
  const usual = chosen?.info?.shapes[0];
  return (
    <Stage view={view}>
      {tuning.focus.part === 'scale' && scale && (
        <AreaShape
          name={t('setup.scale')}
          area={scale}
          pose={UNMOVED}
          draws={zoomed ? null : 'line'}
          onChange={(line) => {
            const mm = valueAt(tuning.device.params, ['scale', 'mm']) ?? null;
            if (line.shape === 'line')
              set(['scale'], {
                from: { x: line.x, y: line.y },
                to: { x: line.to_x, y: line.to_y },
                mm,
              });
          }}
        />
      )}
      {chosen && usual && (
        <AreaShape
          name={t('setup.region')}
          area={chosen.region}
          pose={chosen.outcome?.pose ?? UNMOVED}
          draws={chosen.region ? (zoomed ? null : kindOf(chosen.region)) : usual}
          onChange={(region) => set(['tools', chosen.id, 'region'], region as never)}
        />
      )}
    </Stage>
  );
}
