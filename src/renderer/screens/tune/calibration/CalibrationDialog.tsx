import { CameraOff } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { useTranslation } from 'react-i18next';
import type { Board } from '../../../../shared/board.ts';
import type { CameraBoardView } from '../../../../shared/contract/calibration.ts';
import type { DeviceEntry } from '../../../../shared/contract/recipes.ts';
import { sameJson } from '../../../../shared/json.ts';
import { Button } from '../../../components/Button.tsx';
import { Dialog } from '../../../components/Dialog.tsx';
import { Note } from '../../../components/Note.tsx';
import { Pending, Placeholder } from '../../../components/Placeholder.tsx';
import { announceFailure } from '../../../components/Toasts.tsx';
import { callStation, useRefusal } from '../../../connection/calls.ts';
import { useWatch } from '../../../connection/watch.ts';
import { CameraTile } from '../../../viewer/CameraTile.tsx';
import { LiveView } from '../../../viewer/live-view.ts';
import type { Tuning } from '../tuning.ts';
import { BoardPage } from './BoardPage.tsx';
import { CheckPage } from './CheckPage.tsx';
import { inspectionsUsing, triggersItself } from './camera.ts';
import { LensPage } from './LensPage.tsx';
import { Overview } from './Overview.tsx';
import { PlanePage } from './PlanePage.tsx';
import { RobotPage } from './RobotPage.tsx';
import type { Page, Session } from './session.ts';

/** It fits A4 and Letter with the margins of any printer. */
const USUAL_BOARD: Board = { columns: 9, rows: 6, square_mm: 20 };

const PAGES = {
  overview: Overview,
  board: BoardPage,
  lens: LensPage,
  plane: PlanePage,
  check: CheckPage,
  robot: RobotPage,
} satisfies Record<Page, (props: { session: Session }) => ReactNode>;

interface Props {
  tuning: Tuning;
  camera: DeviceEntry;
  onClose(): void;
}

/** The camera's live image, and beside it one page at a time. */
export function CalibrationDialog({ tuning, camera, onClose }: Props): ReactNode {
  const { t } = useTranslation();
  const { value: status, error } = useWatch('calibration.get', { deviceId: camera.id });
  const state = useWatch('station.status', {}).value?.devices.find(({ id }) => id === camera.id);
  const isPaused = useWatch('inspection.state', {}).value?.paused ?? false;
  const whyNot = useRefusal('calibration.calibrate');
  const [view] = useState(() => new LiveView(camera.id));
  const [page, goTo] = useState<Page>('overview');
  const [chosenBoard, setBoard] = useState<Board>();
  const [views, setViews] = useState<CameraBoardView[]>([]);
  const [over, setOver] = useState<HTMLElement | null>(null);
  // The board of the calibration, which Import and Take over can change. It stays one object
  // while its numbers stay, since a new one would begin the search anew.
  const [knownBoard, keepBoard] = useState(USUAL_BOARD);
  const ownBoard = status?.calibration?.board;
  if (ownBoard && !sameJson(ownBoard, knownBoard)) {
    keepBoard(ownBoard);
    if (!chosenBoard) setViews([]);
  }

  const seesParts = state !== undefined && inspectionsUsing(camera, tuning).some(triggersItself);
  const whyNotNow = state
    ? seesParts && !isPaused && t('calibration.pauseFirst')
    : t('calibration.notRunning');
  const session: Session | undefined = status && {
    tuning,
    camera,
    status,
    board: chosenBoard ?? knownBoard,
    setBoard(board) {
      setBoard(board);
      setViews([]);
    },
    views,
    setViews,
    whyNot,
    whyNoBoard: whyNot ?? (whyNotNow || undefined),
    goTo,
    view,
    over,
  };
  const Shown = PAGES[page];
  return (
    <Dialog title={t('calibration.of', { name: camera.name })} size="full" firm onClose={onClose}>
      {seesParts && <PauseNote isPaused={isPaused} />}
      <div className="calibration">
        {state ? (
          <CameraTile
            device={state}
            view={view}
            hidden={page === 'board'}
            over={<div ref={setOver} className="calibration-over" />}
          />
        ) : (
          <div className="panel sheet">
            <Placeholder
              icon={CameraOff}
              title={t('calibration.notRunning')}
              hint={t('calibration.withoutCamera')}
            />
          </div>
        )}
        {session ? <Shown session={session} /> : <Pending error={error} />}
      </div>
    </Dialog>
  );
}

function PauseNote({ isPaused }: { isPaused: boolean }): ReactNode {
  const { t } = useTranslation();
  const button = (
    <Button
      disabledBecause={useRefusal('inspection.pause')}
      onPress={() => callStation('inspection.pause', { paused: !isPaused }).catch(announceFailure)}
    >
      {t(isPaused ? 'calibration.resume' : 'calibration.pause')}
    </Button>
  );
  return (
    <Note tone={isPaused ? 'info' : 'warning'} actions={button}>
      {t(isPaused ? 'calibration.paused' : 'calibration.pauseFirst')}
    </Note>
  );
}
