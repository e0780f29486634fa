import { Trash2 } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { useTranslation } from 'react-i18next';
import type { DeviceTypeInfo } from '../../../shared/contract/devices.ts';
import type { DeviceEntry } from '../../../shared/contract/recipes.ts';
import { IconButton } from '../../components/Button.tsx';
import { Confirm } from '../../components/Dialog.tsx';
import { callStation, useMay } from '../../connection/calls.ts';

interface Props {
  device: DeviceEntry;
  types: DeviceTypeInfo[];
  /** Further buttons. */
  children: ReactNode;
}

export function DeviceHeading({ device, types, children }: Props): ReactNode {
  const { t } = useTranslation();
  const may = useMay('draft.removeDevice');
  const [asking, setAsking] = useState(false);
  return (
    <header className="device-heading">
      <div className="spread">
        <h2 className="clipped">{device.name}</h2>
        <p className="caption clipped">
          {types.find(({ type }) => type === device.type)?.title ?? device.type}
        </p>
      </div>
      {children}
      <IconButton
        icon={Trash2}
        label={t('tune.remove')}
        isDisabled={!may}
        onPress={() => setAsking(true)}
      />
      {asking && (
        <Confirm
          title={t('tune.removeTitle', { name: device.name })}
          verb={t('tune.remove')}
          allowed={may}
          onConfirm={() => callStation('draft.removeDevice', { deviceId: device.id })}
          onClose={() => setAsking(false)}
        >
          {t('tune.removeHint')}
        </Confirm>
      )}
    </header>
  );
}
