import {
  Actors,
  Alarms,
  type Condition,
  type DeviceStatus,
  defineExtension,
  type Phrase,
  phrase,
  unsubscribeAll,
} from '../../sdk.ts';
import { joined, type Notice, Notices } from '../../unstable.ts';
import { cameraAdvice } from './camera-advice.ts';

/** By a notice's id. */
const ADVICE: Record<string, Phrase> = {
  store: phrase(
    'advice.store',
    'Restore the last good backup with the banner at the top, or go on without it.',
  ),
  settings: phrase(
    'advice.settings',
    'Correct the settings file that is named. It is read again by itself.',
  ),
  'settings-unused': phrase('advice.settings-unused', 'Correct the spelling in the settings file.'),
  extension: phrase(
    'advice.extension',
    'Update it or remove it with the sightline command, and start the station again.',
  ),
  backup: phrase('advice.backup', "Make room on the station's disk."),
  'station-backup': phrase(
    'advice.station-backup',
    'Check that the folder in backup.folder is there and has room.',
  ),
};

function ofNotice({ id, severity, message, messagePhrase }: Notice): [string, Condition] {
  const advice =
    ADVICE[id.split(' ')[0] ?? ''] ??
    phrase('advice.notice', 'Follow the message. Service › Log has the details.');
  return [
    `notice ${id}`,
    {
      kind: id === 'settings' ? 'invalid-settings' : 'station',
      priority: severity === 'error' ? 'high' : 'medium',
      message: messagePhrase ?? message,
      advice,
    },
  ];
}

function ofDevice({
  id,
  name,
  kind,
  state,
  reason,
  reasonPhrase,
  warnings,
  warningPhrases,
}: DeviceStatus): [string, Condition][] {
  const about = { source: name, deviceId: id };
  const failure =
    kind === 'camera'
      ? { kind: 'camera-lost', advice: cameraAdvice(reasonPhrase) }
      : {
          kind: 'device-failed',
          advice: phrase(
            'advice.device-failed',
            'Check its settings on the Tune screen. It is started again by itself.',
          ),
        };
  const warning = {
    kind: 'device-warning',
    advice: phrase(
      'advice.device-warning',
      'The device runs on. Have an engineer look at its settings.',
    ),
  };
  const conditions: [string, Condition][] = [];
  if (state === 'failed')
    conditions.push([
      `failed ${id}`,
      { ...about, ...failure, priority: 'high', message: reasonPhrase ?? reason ?? '' },
    ]);
  if (warnings.length > 0)
    conditions.push([
      `warning ${id}`,
      {
        ...about,
        ...warning,
        priority: 'low',
        message: joined(warningPhrases ?? warnings, 'lines'),
      },
    ]);
  return conditions;
}

/** Raises the alarms of the station's notices and of its devices. */
export default defineExtension('alarms', (station) => {
  station.hosted({
    name: 'The watch on the devices',
    needs: { actors: Actors, notices: Notices, alarms: Alarms },
    start({ actors, notices, alarms }) {
      let raised = new Map<string, Condition>();
      const follow = (): void => {
        const devices = actors.statuses();
        const now = new Map([...notices.list().map(ofNotice), ...devices.flatMap(ofDevice)]);
        // To be stopped or started anew mends no device, so its alarm waits for what comes next.
        const isUndecided = ({ deviceId }: Condition): boolean =>
          devices.some(
            ({ id, state }) => state === 'stopped' || (state === 'starting' && id === deviceId),
          );
        for (const [key, condition] of raised) {
          if (now.has(key)) continue;
          if (isUndecided(condition)) now.set(key, condition);
          else alarms.clear(key);
        }
        for (const [key, condition] of now) alarms.raise(key, condition);
        raised = now;
      };
      follow();
      return unsubscribeAll(actors.onStatus(follow), notices.changed.on(follow));
    },
  });
});
