import { Fragment, type ReactNode, useState } from 'react';
import { useTranslation } from 'react-i18next';
import type { DeviceTypeInfo } from '../../../shared/contract/devices.ts';
import { SignInButton } from '../../access/Rights.tsx';
import { Note } from '../../components/Note.tsx';
import { Segments } from '../../components/Segments.tsx';
import { useMay } from '../../connection/calls.ts';
import { useOnline } from '../../connection/connection.ts';
import { say } from '../../language/say.ts';
import { CalibrationEntry, MisfitNote } from './calibration/CalibrationEntry.tsx';
import { AllFeatures } from './camera/AllFeatures.tsx';
import { Connection } from './camera/Connection.tsx';
import { FindExposure } from './camera/FindExposure.tsx';
import { LinkLoad } from './camera/LinkLoad.tsx';
import { useSettingsFile } from './camera/SettingsFile.tsx';
import { UsualFeatures } from './camera/UsualFeatures.tsx';
import { DeviceForm } from './DeviceForm.tsx';
import { DeviceMenu } from './device/DeviceMenu.tsx';
import { InspectionSettings } from './inspection/InspectionSettings.tsx';
import { isInspection } from './inspection/tool-fields.ts';
import type { Tuning } from './tuning.ts';
import { UndoButtons } from './UndoButtons.tsx';
import './camera/camera.css';

const PARTS = ['usual', 'all', 'connection'] as const;

interface Props {
  tuning: Tuning;
  types: DeviceTypeInfo[];
  /** When it changes, what is typed but not sent is dropped. */
  round: number;
}

export function DeviceSettings({ tuning, types, round }: Props): ReactNode {
  const { t } = useTranslation();
  const online = useOnline();
  const may = useMay('draft.editDevice');
  const { device, fields, featuresField, camera } = tuning;
  const [chosen, choose] = useState<(typeof PARTS)[number]>();
  const part = chosen ?? (camera ? 'usual' : 'connection');
  const isCamera = tuning.cameras.includes(device);
  const settingsFile = useSettingsFile(tuning);

  const content = (): ReactNode => {
    if (fields.length === 0 && !isCamera)
      return <p className="placeholder soft">{t('tune.noSettings')}</p>;
    if (featuresField && part === 'connection') return <Connection tuning={tuning} />;
    if (featuresField && part === 'all')
      return <AllFeatures tuning={tuning} field={featuresField} />;
    return (
      <>
        <FindExposure tuning={tuning} />
        {featuresField ? (
          <UsualFeatures tuning={tuning} />
        ) : (
          <DeviceForm tuning={tuning} fields={fields} />
        )}
        {isCamera && <CalibrationEntry tuning={tuning} camera={device} />}
        {settingsFile.buttons}
      </>
    );
  };
  return (
    <>
      <header className="device-heading">
        <div className="spread">
          <h2 className="clipped">{device.name}</h2>
          <p className="caption clipped">
            {say(types.find(({ type }) => type === device.type)?.title) ?? device.type}
          </p>
        </div>
        <UndoButtons tuning={tuning} />
        <DeviceMenu tuning={tuning} />
      </header>
      {online && !may && (
        <Note tone="info" actions={<SignInButton />}>
          {t('tune.readOnly')}
        </Note>
      )}
      <MisfitNote tuning={tuning} />
      {featuresField && (
        <div className="settings-parts">
          <Segments
            label={t('features.parts')}
            value={part}
            options={PARTS.map((name) => [name, t(`features.tabs.${name}`)])}
            onChange={choose}
          />
        </div>
      )}
      {isInspection(device) ? (
        <InspectionSettings key={round} tuning={tuning} />
      ) : (
        // With every control disabled, the keyboard still needs a way to scroll.
        <div
          key={featuresField && part}
          className="scrolling"
          tabIndex={may ? undefined : 0}
          {...settingsFile.dropProps}
        >
          <Fragment key={round}>{content()}</Fragment>
        </div>
      )}
      {settingsFile.outcome}
      <LinkLoad tuning={tuning} />
    </>
  );
}
