import type { ReactNode } from 'react';
import { useTranslation } from 'react-i18next';
import { useStore } from 'zustand';
import { valueAt } from '../../../../shared/json.ts';
import { UNMOVED } from '../../../../shared/poses.ts';
import { say } from '../../../language/say.ts';
import type { LiveView } from '../../../viewer/live-view.ts';
import { AreaShape } from '../../../viewer/shapes/AreaShape.tsx';
import { Stage } from '../../../viewer/shapes/Stage.tsx';
import { askedInput } from './picking.ts';
import type { Setup, ToolProps } from './setup.ts';
import { targetsFor } from './sources.ts';
import { ToolShapes } from './ToolShapes.tsx';

/** What an engineer drags and taps on the held image. */
export function Drawing({ view, setup }: { view: LiveView; setup: Setup }): ReactNode {
  const { t } = useTranslation();
  const zoomed = useStore(view.readout, ({ canZoomOut }) => canZoomOut);
  const { tuning, chosen, scale, set } = setup;
  return (
    <>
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
        {chosen && <ToolShapes setup={setup} tool={chosen} zoomed={zoomed} />}
      </Stage>
      {chosen && <Prompt setup={setup} tool={chosen} />}
    </>
  );
}

/** Says which input a tap on the image sets. */
function Prompt(props: ToolProps): ReactNode {
  const { t } = useTranslation();
  const input = askedInput(props);
  if (!input || targetsFor(props, input).length === 0) return null;
  return (
    <p className="viewer-flag setup-prompt" data-strong role="status">
      {t('inputs.tap', { title: say(input.title) })}
    </p>
  );
}
