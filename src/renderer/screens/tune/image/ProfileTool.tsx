import { type ReactNode, useState } from 'react';
import { useTranslation } from 'react-i18next';
import type { Line } from '../../../../shared/frames.ts';
import { useFormat } from '../../../language/format.ts';
import { pixelIn } from '../../../viewer/shapes/geometry.ts';
import { Backdrop, LineShape } from '../../../viewer/shapes/Shapes.tsx';
import { Stage } from '../../../viewer/shapes/Stage.tsx';
import { type ToolProps, useMeasures } from './bench.tsx';
import { Plot } from './Plot.tsx';

export function ProfileTool({ bench }: ToolProps): ReactNode {
  const { t } = useTranslation();
  const format = useFormat();
  const { image } = bench;
  const across = (share: number): Line['from'] =>
    pixelIn(image, { x: image.width * share, y: image.height / 2 });
  const [line, setLine] = useState<Line>({ from: across(0.15), to: across(0.85) });
  const header = useMeasures(bench, { line });
  const profile = header?.measures?.profile ?? [];
  const values = profile.flat();
  const { from, to } = line;
  const [black, white] = bench.look.range ?? [0, 2 ** (header?.bits ?? 8) - 1];

  return (
    <div className="tool-panel">
      {bench.over(
        <Stage view={bench.view}>
          <Backdrop
            onDraw={(a, b) => setLine({ from: pixelIn(image, a), to: pixelIn(image, b) })}
          />
          <LineShape name={t('tools.line')} value={line} onChange={setLine} />
        </Stage>,
      )}
      <div className="tool-readings">
        <Plot
          label={t('tools.lineProfile')}
          series={profile.map((channel) => channel.map((value) => value - black))}
          top={white - black}
          ends={[`${from.x}, ${from.y}`, `${to.x}, ${to.y}`]}
        />
        <dl className="figures">
          <dt>{t('tools.span')}</dt>
          <dd>
            {values.length > 0
              ? `${format.number(Math.min(...values))}–${format.number(Math.max(...values))}`
              : '–'}
          </dd>
          <dt>{t('tools.length')}</dt>
          <dd>{format.quantity(Math.round(Math.hypot(to.x - from.x, to.y - from.y)), 'px')}</dd>
        </dl>
      </div>
    </div>
  );
}
