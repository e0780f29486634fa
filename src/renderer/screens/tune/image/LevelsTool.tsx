import { Contrast, SquareDashed, TriangleAlert } from 'lucide-react';
import { type CSSProperties, type ReactNode, useEffect } from 'react';
import { useTranslation } from 'react-i18next';
import { Button } from '../../../components/Button.tsx';
import { useFormat } from '../../../language/format.ts';
import { middleOf } from '../../../viewer/shapes/geometry.ts';
import { RegionShape } from '../../../viewer/shapes/Shapes.tsx';
import { Stage } from '../../../viewer/shapes/Stage.tsx';
import { type ToolProps, useMeasures } from './bench.tsx';
import { Plot } from './Plot.tsx';

/** The histogram, the clipped pixels and the display range. */
export function LevelsTool({ bench, tuning: { area, setArea } }: ToolProps): ReactNode {
  const { t } = useTranslation();
  const format = useFormat();
  const { look, setLook } = bench;
  const header = useMeasures(bench, { area });
  const measures = header?.measures?.area;
  const top = 2 ** (header?.bits ?? 8) - 1;
  const [black, white] = look.range ?? [0, top];
  // An area that is not shown must not count.
  useEffect(() => () => setArea(null), []);

  const showRange = (low: number, high: number): void =>
    setLook({
      ...look,
      range:
        low <= 0 && high >= top ? undefined : [Math.min(low, top - 1), Math.max(high, low + 1)],
    });
  const stretch = (): void =>
    look.range
      ? showRange(0, top)
      : showRange(Math.min(measures?.min ?? 0, top - 1), measures?.max ?? top);
  const percent = (share = 0): string => `${format.number(share * 100, 1)} %`;
  // The root, so that a few pixels still show beside a large plain background.
  const roots = measures?.histograms.map((counts) => counts.map(Math.sqrt)) ?? [];
  const slider = (label: string, value: number, set: (value: number) => void): ReactNode => (
    <label className="slider">
      <span className="caption">{label}</span>
      <input
        type="range"
        max={top}
        value={value}
        style={{ '--position': value / top } as CSSProperties}
        onChange={(event) => set(event.target.valueAsNumber)}
      />
    </label>
  );

  return (
    <div className="tool-panel">
      {area &&
        bench.over(
          <Stage view={bench.view}>
            <RegionShape name={t('tools.area')} value={area} onChange={setArea} />
          </Stage>,
        )}
      <div className="tool-readings">
        <Plot
          filled
          label={t('tools.histogram')}
          series={roots}
          top={Math.max(1, ...roots.flat())}
          ends={['0', format.number(top)]}
        />
        <dl className="figures">
          <dt>{t('tools.mean')}</dt>
          <dd>{measures ? format.number(measures.mean, 1) : '–'}</dd>
          <dt>{t('tools.span')}</dt>
          <dd>
            {measures ? `${format.number(measures.min)}–${format.number(measures.max)}` : '–'}
          </dd>
          <dt>{t('tools.clippedLow')}</dt>
          <dd>{percent(measures?.clippedLow)}</dd>
          <dt>{t('tools.clippedHigh')}</dt>
          <dd>{percent(measures?.clippedHigh)}</dd>
        </dl>
      </div>
      <div className="row">
        <Button
          icon={TriangleAlert}
          aria-pressed={look.markClipped ?? false}
          onPress={() => setLook({ ...look, markClipped: !look.markClipped })}
        >
          {t('tools.markClipped')}
        </Button>
        <Button icon={Contrast} aria-pressed={look.range !== undefined} onPress={stretch}>
          {t('tools.stretch')}
        </Button>
        <Button
          icon={SquareDashed}
          aria-pressed={area !== null}
          onPress={() => setArea(area ? null : middleOf(bench.image, 0.4))}
        >
          {t('tools.area')}
        </Button>
      </div>
      {(look.range || top > 255) && (
        <div className="side-by-side">
          {slider(t('tools.black'), black, (low) => showRange(Math.min(low, white - 1), white))}
          {slider(t('tools.white'), white, (high) => showRange(black, Math.max(high, black + 1)))}
        </div>
      )}
    </div>
  );
}
