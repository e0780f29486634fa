import { RotateCw } from 'lucide-react';
import type { ReactNode } from 'react';
import { useTranslation } from 'react-i18next';
import type { DeviceStatus } from '../../shared/contract/devices.ts';
import { callStation, useRefusal } from '../connection/calls.ts';
import { say } from '../language/say.ts';
import { useAction } from './action.ts';
import { Button } from './Button.tsx';
import { Note } from './Note.tsx';
import { announceFailure } from './Toasts.tsx';

export function RestartButton({ deviceId }: { deviceId: string }): ReactNode {
  const { t } = useTranslation();
  const refusal = useRefusal('devices.restart');
  const { run, busy } = useAction(() =>
    callStation('devices.restart', { deviceId }).catch(announceFailure),
  );
  return (
    <Button icon={RotateCw} disabledBecause={refusal} isPending={busy} onPress={run}>
      {t('device.restart')}
    </Button>
  );
}

/** Why a device failed, or else its warnings. Nothing while all is well. */
export function DeviceTrouble({ device }: { device: DeviceStatus }): ReactNode {
  const { t } = useTranslation();
  const [first, ...more] = (device.warningPhrases ?? device.warnings).map((warning) =>
    say(warning),
  );
  if (device.state === 'failed') {
    return (
      <Note tone="error" actions={<RestartButton deviceId={device.id} />}>
        {say(device.reasonPhrase ?? device.reason) ?? t('states.failed')}
      </Note>
    );
  }
  if (first === undefined) return null;
  return (
    <Note tone="warning">
      {more.length > 0 ? t('device.moreWarnings', { first, count: more.length }) : first}
    </Note>
  );
}
