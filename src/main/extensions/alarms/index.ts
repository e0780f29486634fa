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
      ? {
          kind: 'camera-lost',
          advice: phrase(
            'advice.camera-lost',
            'Check its power, its cable and its settings. It connects again by itself.',
          ),
        }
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
        const now = new Map([
          ...notices.list().map(ofNotice),
          ...actors.statuses().flatMap(ofDevice),
        ]);
        const stopping = actors.statuses().some(({ state }) => state === 'stopped');
        // A device that has been stopped has not been mended, so its alarm waits for what comes next.
        for (const [key, condition] of raised) {
          if (stopping && !now.has(key)) now.set(key, condition);
          else if (!now.has(key)) alarms.clear(key);
        }
        for (const [key, condition] of now) alarms.raise(key, condition);
        raised = now;
      };
      follow();
      return unsubscribeAll(actors.onStatus(follow), notices.changed.on(follow));
    },
  });
});
