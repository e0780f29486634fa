import { Grid3x3 } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { useTranslation } from 'react-i18next';
import type { DeviceEntry } from '../../../../shared/contract/recipes.ts';
import { Button } from '../../../components/Button.tsx';
import { Note } from '../../../components/Note.tsx';
import { useWatch } from '../../../connection/watch.ts';
import { say } from '../../../language/say.ts';
import type { Tuning } from '../tuning.ts';
import { CalibrationDialog } from './CalibrationDialog.tsx';
import { cameraOf } from './camera.ts';
import './calibration.css';

/** The way to a camera's calibration, from its settings and from an inspection's scale. */
export function CalibrationEntry(props: { tuning: Tuning; camera: DeviceEntry }): ReactNode {
  const { t } = useTranslation();
  const [isOpen, setOpen] = useState(false);
  const { calibrated, name } = props.camera;
  return (
    <div className="field-group">
      <h3 className="overline">{t('calibration.title')}</h3>
      <div className="calibration-entry">
        <p className="caption">
          {t(calibrated ? 'calibration.has' : 'calibration.lacks', { name })}
        </p>
        <Button icon={Grid3x3} onPress={() => setOpen(true)}>
          {t('calibration.title')}
        </Button>
      </div>
      {isOpen && <CalibrationDialog {...props} onClose={() => setOpen(false)} />}
    </div>
  );
}

/** Says why the calibration rejects every part, for a camera and for its inspections. */
export function MisfitNote({ tuning }: { tuning: Tuning }): ReactNode {
  const { t } = useTranslation();
  const [isOpen, setOpen] = useState(false);
  const camera = cameraOf(tuning);
  const asked = camera?.calibrated ? { deviceId: camera.id } : null;
  const misfit = useWatch('calibration.get', asked).value?.misfit;
  if (!camera) return null;
  return (
    <>
      {misfit && (
        <div className="calibration-misfit">
          <Note
            tone="error"
            actions={<Button onPress={() => setOpen(true)}>{t('calibration.mend')}</Button>}
          >
            {say(misfit)}
          </Note>
        </div>
      )}
      {isOpen && (
        <CalibrationDialog tuning={tuning} camera={camera} onClose={() => setOpen(false)} />
      )}
    </>
  );
}
