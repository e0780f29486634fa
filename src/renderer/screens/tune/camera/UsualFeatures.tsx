import type { ReactNode } from 'react';
import { useTranslation } from 'react-i18next';
import type { Tuning } from '../tuning.ts';
import { FeatureRow } from './FeatureRow.tsx';

const GROUPS = {
  image: ['ExposureTime', 'Gain', 'GainRaw', 'ExposureAuto', 'GainAuto'],
  acquisition: [
    'AcquisitionFrameRateEnable',
    'AcquisitionFrameRate',
    'PixelFormat',
    'TriggerMode',
    'TriggerSource',
    'TriggerActivation',
  ],
  region: ['Width', 'Height', 'OffsetX', 'OffsetY', 'BinningHorizontal', 'BinningVertical'],
};

export function UsualFeatures({ tuning }: { tuning: Tuning }): ReactNode {
  const { t } = useTranslation();
  if (!tuning.camera)
    return (
      <p className="placeholder soft">
        {t(tuning.isLive ? 'features.offline' : 'prepare.storedFeatures')}
      </p>
    );
  const held = new Map(tuning.camera.features.map((feature) => [feature.name, feature]));
  if (held.has('Gain')) held.delete('GainRaw');
  return (Object.keys(GROUPS) as (keyof typeof GROUPS)[]).map((group) => {
    const features = GROUPS[group].flatMap((name) => held.get(name) ?? []);
    return (
      <div key={group} className="field-group" hidden={features.length === 0}>
        <h3 className="overline">{t(`features.groups.${group}`)}</h3>
        {features.map((feature) => (
          <FeatureRow key={feature.name} tuning={tuning} feature={feature} />
        ))}
      </div>
    );
  });
}
