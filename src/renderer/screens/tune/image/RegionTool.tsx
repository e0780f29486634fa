import { Check, Expand } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { useTranslation } from 'react-i18next';
import type { Feature } from '../../../../shared/contract/cameras.ts';
import type { Region } from '../../../../shared/frames.ts';
import { Button } from '../../../components/Button.tsx';
import { useRefusal } from '../../../connection/calls.ts';
import { snap } from '../../../form/range.ts';
import { regionBetween } from '../../../viewer/shapes/geometry.ts';
import { Backdrop, RegionShape } from '../../../viewer/shapes/Shapes.tsx';
import { Stage } from '../../../viewer/shapes/Stage.tsx';
import type { ToolProps } from './bench.tsx';

/** Sets the part of the sensor that is read. The image shows the present one, so offsets add up. */
export function RegionTool({ bench, tuning }: ToolProps): ReactNode {
  const { t } = useTranslation();
  const refusal = useRefusal('draft.editDevice');
  const [drawn, setDrawn] = useState<Region | null>(null);
  const feature = (name: string): Partial<Feature> =>
    tuning.camera?.features.find((one) => one.name === name) ?? {};
  const held = (name: string): number => Number(feature(name).value ?? 0);
  // The offsets' present limits are those of the present size.
  const onStep = (name: string, value: number): number =>
    snap(value, { ...feature(name), max: undefined });
  const wanted = drawn && {
    Width: onStep('Width', drawn.width),
    Height: onStep('Height', drawn.height),
    OffsetX: onStep('OffsetX', held('OffsetX') + drawn.x),
    OffsetY: onStep('OffsetY', held('OffsetY') + drawn.y),
  };
  const most = (size: string, offset: string): number =>
    Math.max(feature(size).max ?? 0, held(size) + (feature(offset).max ?? 0));
  const whole = {
    Width: most('Width', 'OffsetX'),
    Height: most('Height', 'OffsetY'),
    OffsetX: 0,
    OffsetY: 0,
  };
  const apply = (values: Record<string, number>): void => {
    tuning.setFeatures(
      Object.fromEntries(Object.entries(values).filter(([name]) => tuning.canSet(name))),
    );
    setDrawn(null);
  };

  const isWhole = Object.entries(whole).every(([name, value]) => held(name) === value);
  return (
    <div className="tool-panel">
      {bench.over(
        <Stage view={bench.view}>
          <Backdrop onDraw={(a, b) => setDrawn(regionBetween(bench.image, a, b))} />
          {drawn && (
            <RegionShape name={t('tools.sensorRegion')} value={drawn} onChange={setDrawn} />
          )}
        </Stage>,
      )}
      <div className="row">
        <p className="spread" role="status">
          {wanted
            ? t('tools.regionSize', {
                width: wanted.Width,
                height: wanted.Height,
                x: wanted.OffsetX,
                y: wanted.OffsetY,
              })
            : t('tools.regionHint')}
        </p>
        <Button
          icon={Expand}
          disabledBecause={refusal ?? (isWhole && t('tune.isWholeSensor'))}
          onPress={() => apply(whole)}
        >
          {t('tools.wholeSensor')}
        </Button>
        <Button
          look="primary"
          icon={Check}
          disabledBecause={refusal ?? (!wanted && t('tools.regionHint'))}
          onPress={() => wanted && apply(wanted)}
        >
          {t('tools.apply')}
        </Button>
      </div>
    </div>
  );
}
