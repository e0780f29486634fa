import type { DeviceStatus } from '../../shared/contract/devices.ts';
import { type Phrase, phrase, phraseOf } from '../../shared/phrase.ts';
import type { Inspector, Setup } from '../inspection/inspector.ts';
import { CAMERA_CHANGING, NO_CAMERA, unjudged } from '../inspection/reasons.ts';

interface Named {
  deviceId: string;
  name: string;
}

/** An inspection that can judge a part. */
export interface Working extends Named {
  inspector: Inspector;
  setup: Setup & { cameraId: string };
}

/** An inspection that cannot, and so rejects each part that it should have seen. */
export interface Unable extends Named {
  inspector?: Inspector;
  setup?: Setup;
  obstacle: Phrase;
}

export type Member = Working | Unable;

export const isWorking = (member: Member): member is Working => !('obstacle' in member);

/** All inspections of the recipe as they stand now, in its order. */
export function crewOf(devices: DeviceStatus[], running: ReadonlyMap<string, Inspector>): Member[] {
  return devices
    .filter(({ kind }) => kind === 'inspection')
    .map(({ id: deviceId, name, reason, reasonPhrase }): Member => {
      const inspector = running.get(deviceId);
      if (!inspector) {
        const obstacle = reason
          ? phrase('reason.inspection-failed', '{name} has failed: {reason}', {
              name,
              reason: reasonPhrase ?? phraseOf(reason),
            })
          : phrase('reason.inspection-not-running', '{name} is not running', { name });
        return { deviceId, name, obstacle };
      }
      const setup = inspector.setup();
      const { cameraId } = setup;
      if (cameraId === undefined) return { deviceId, name, inspector, setup, obstacle: NO_CAMERA };
      return { deviceId, name, inspector, setup: { ...setup, cameraId } };
    });
}

/** An inspection that uses one of these cameras still takes its parts, so that each is counted, but rejects them. */
export function doubtingCameras(crew: Member[], cameraIds: string[]): Member[] {
  const judge: Setup['judge'] = async () => unjudged('error', CAMERA_CHANGING);
  return crew.map((member) =>
    isWorking(member) && cameraIds.includes(member.setup.cameraId)
      ? { ...member, setup: { ...member.setup, judge } }
      : member,
  );
}
