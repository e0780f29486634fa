import { WandSparkles } from 'lucide-react';
import type { ReactNode } from 'react';
import { useTranslation } from 'react-i18next';
import { useAction } from '../../../components/action.ts';
import { Button } from '../../../components/Button.tsx';
import { announce, announceFailure } from '../../../components/Toasts.tsx';
import { callStation, useRefusal } from '../../../connection/calls.ts';
import { useFormat } from '../../../language/format.ts';
import type { Tuning } from '../tuning.ts';

export function FindExposure({ tuning }: { tuning: Tuning }): ReactNode {
  const { t } = useTranslation();
  const format = useFormat();
  const refusal = useRefusal('cameras.findExposure');
  const { device, area, edits, camera } = tuning;
  const find = async (): Promise<void> => {
    await edits.settled();
    const { exposureUs, outcome } = await callStation('cameras.findExposure', {
      deviceId: device.id,
      area,
    });
    const isAuto = camera?.features.some(
      ({ name, value }) => name === 'ExposureAuto' && value !== 'Off',
    );
    tuning.setFeatures({ ExposureTime: exposureUs, ...(isAuto && { ExposureAuto: 'Off' }) });
    const text = t(`exposure.${outcome}`, { value: format.quantity(exposureUs, 'µs') });
    if (outcome === 'good') announce(text);
    else announceFailure(text);
  };
  const { run, busy } = useAction(() => find().catch(announceFailure));
  if (!tuning.recipe.active) return null;
  if (
    ![
      tuning.featuresField,
      ...tuning.fields.filter(({ feature }) => feature === 'ExposureTime'),
    ].some(Boolean)
  )
    return null;
  return (
    <div className="find-exposure">
      <Button
        icon={WandSparkles}
        disabledBecause={refusal ?? (!tuning.canSet('ExposureTime') && t('tune.exposureFixed'))}
        isPending={busy}
        onPress={run}
      >
        {t('exposure.find')}
      </Button>
    </div>
  );
}
