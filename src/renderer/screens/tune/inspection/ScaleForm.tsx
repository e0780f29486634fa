import { Ruler, Trash2 } from 'lucide-react';
import type { ReactNode } from 'react';
import { useTranslation } from 'react-i18next';
import { valueAt } from '../../../../shared/json.ts';
import { Button } from '../../../components/Button.tsx';
import { Note } from '../../../components/Note.tsx';
import { useRefusal } from '../../../connection/calls.ts';
import { useFormat } from '../../../language/format.ts';
import { CalibrationEntry } from '../calibration/CalibrationEntry.tsx';
import { cameraOf } from '../calibration/camera.ts';
import { DeviceForm } from '../DeviceForm.tsx';
import type { Setup } from './setup.ts';

export function ScaleForm({
  setup: { tuning, scale, sample, tools, set },
}: {
  setup: Setup;
}): ReactNode {
  const { t } = useTranslation();
  const refusal = useRefusal('draft.editDevice');
  const format = useFormat();
  const { width = 800, height = 600 } = sample ?? {};
  const mm = valueAt(tuning.device.params, ['scale', 'mm']);
  const hadScale = Boolean(valueAt(tuning.committed?.params, ['scale']));
  const pixels = scale ? Math.hypot(scale.to_x - scale.x, scale.to_y - scale.y) : 0;
  const begin = (): void =>
    set(['scale'], {
      from: { x: width / 4, y: height / 2 },
      to: { x: (3 * width) / 4, y: height / 2 },
      mm: 100,
    });
  const fields = tuning.fields
    .filter(({ key }) => key === 'scale.mm')
    .map((field) => ({ ...field, group: undefined }));
  const camera = cameraOf(tuning);
  const isCalibrated = tuning.device.calibrated === true;
  const wasInMillimetres = hadScale || tuning.committed?.calibrated === true;
  const hint = t(scale ? 'setup.scaleHint' : 'setup.noScale');
  return (
    <>
      {wasInMillimetres !== (scale !== null || isCalibrated) && tools.length > 0 && (
        <Note tone="warning">{t('setup.checkLimits')}</Note>
      )}
      <p className="tool-region soft">{isCalibrated ? t('calibration.outranks') : hint}</p>
      <DeviceForm
        tuning={hadScale ? tuning : { ...tuning, committed: undefined }}
        fields={fields}
      />
      <div className="tool-region">
        {scale && typeof mm === 'number' && (
          <p>
            {t('setup.perPixel', {
              pixels: format.number(pixels, 1),
              mm: format.number(Number((mm / pixels).toPrecision(4))),
            })}
          </p>
        )}
        <Button
          icon={scale ? Trash2 : Ruler}
          disabledBecause={refusal ?? (isCalibrated && !scale && t('calibration.outranks'))}
          onPress={scale ? () => set(['scale'], undefined) : begin}
        >
          {t(scale ? 'setup.removeScale' : 'setup.addScale')}
        </Button>
      </div>
      {camera && <CalibrationEntry tuning={tuning} camera={camera} />}
    </>
  );
}
