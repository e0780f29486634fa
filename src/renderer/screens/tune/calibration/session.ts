import { useEffect, useState } from 'react';
import type { Board } from '../../../../shared/board.ts';
import type {
  CalibrationStatus,
  CameraBoardView,
} from '../../../../shared/contract/calibration.ts';
import type { OutputOf } from '../../../../shared/contract/index.ts';
import type { DeviceEntry } from '../../../../shared/contract/recipes.ts';
import { phraseOfError } from '../../../../shared/errors.ts';
import { callStation } from '../../../connection/calls.ts';
import { say } from '../../../language/say.ts';
import type { LiveView } from '../../../viewer/live-view.ts';
import type { Tuning } from '../tuning.ts';

export type Page = 'overview' | 'board' | 'lens' | 'plane' | 'check' | 'robot';
export type Sighting = OutputOf<'calibration.findBoard'>;

/** What the pages of the calibration's dialog share. */
export interface Session {
  tuning: Tuning;
  camera: DeviceEntry;
  status: CalibrationStatus;
  board: Board;
  /** Drops the views, which show the earlier board. */
  setBoard(board: Board): void;
  /** Of the board in several places, for the lens. */
  views: CameraBoardView[];
  setViews(views: CameraBoardView[]): void;
  /** Why the draft cannot be changed. */
  whyNot: string | undefined;
  /** Why no board can be shown to the camera now. */
  whyNoBoard: string | undefined;
  goTo(page: Page): void;
  view: LiveView;
  /** Where a page draws on the image. */
  over: HTMLElement | null;
}

/** Between two searches, so that they leave the processor to the line. */
const REST_MS = 400;

/** The board in the camera's newest image, looked for again and again while `isOn`. */
export function useSighting(
  { camera, board, whyNoBoard }: Session,
  isOn = true,
): Sighting | undefined {
  const [sighting, setSighting] = useState<Sighting>();
  const deviceId = camera.id;
  const looks = isOn && !whyNoBoard;
  useEffect(() => {
    if (!looks) return;
    let isOver = false;
    let timer: number | undefined;
    const look = async (): Promise<void> => {
      const seen = await callStation('calibration.findBoard', { deviceId, board }).catch(
        (error: unknown) => ({ missing: phraseOfError(error) }),
      );
      if (isOver) return;
      setSighting(seen);
      timer = window.setTimeout(look, REST_MS);
    };
    void look();
    return () => {
      isOver = true;
      clearTimeout(timer);
      setSighting(undefined);
    };
  }, [looks, deviceId, board]);
  return sighting;
}

export const viewOf = (sighting: Sighting | undefined): CameraBoardView | undefined =>
  sighting && 'view' in sighting ? sighting.view : undefined;

/** The board as it is at the tap, which the last sighting may be too old to show. */
export async function takeView({ camera, board }: Session): Promise<CameraBoardView> {
  const seen = await callStation('calibration.findBoard', { deviceId: camera.id, board });
  if ('missing' in seen) throw new Error(say(seen.missing));
  return seen.view;
}
