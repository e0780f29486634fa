import { Replace } from 'lucide-react';
import { Fragment, type ReactNode, useState } from 'react';
import { useTranslation } from 'react-i18next';
import { Button } from '../../../components/Button.tsx';
import { useRefusal } from '../../../connection/calls.ts';
import { useWatch } from '../../../connection/watch.ts';
import { useFormat } from '../../../language/format.ts';
import { DeviceForm } from '../DeviceForm.tsx';
import type { Tuning } from '../tuning.ts';
import { ReplaceCamera } from './ReplaceCamera.tsx';

const COUNTS = ['complete', 'failed', 'missed', 'resentPackets'] as const;

/** Which camera it is, and how well its frames arrive. */
export function Connection({ tuning }: { tuning: Tuning }): ReactNode {
  const { t } = useTranslation();
  const format = useFormat();
  const refusal = useRefusal('cameras.replace');
  const [replacing, setReplacing] = useState(false);
  const { device, camera, committed, fields, featuresField } = tuning;
  const counts = useWatch('cameras.statistics', camera ? { deviceId: device.id } : null).value;
  const packetSize = camera?.link?.packetSize;
  return (
    <>
      <DeviceForm tuning={tuning} fields={fields.filter((field) => field !== featuresField)} />
      {committed && (
        <div className="settings-hint">
          <Button icon={Replace} disabledBecause={refusal} onPress={() => setReplacing(true)}>
            {t('finder.replace')}
          </Button>
        </div>
      )}
      {counts && (
        <div className="field-group">
          <h3 className="overline">{t('link.statistics')}</h3>
          <dl className="figures settings-hint perishable">
            {COUNTS.map((name) => (
              <Fragment key={name}>
                <dt>{t(`link.${name}`)}</dt>
                <dd>{format.number(counts[name])}</dd>
              </Fragment>
            ))}
            {packetSize && <dt>{t('link.packetSize')}</dt>}
            {packetSize && <dd>{format.quantity(packetSize, 'B')}</dd>}
          </dl>
        </div>
      )}
      {replacing && <ReplaceCamera deviceId={device.id} onClose={() => setReplacing(false)} />}
    </>
  );
}
