import { ScanSearch } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { useTranslation } from 'react-i18next';
import type { Point } from '../../../../shared/areas.ts';
import type { Board } from '../../../../shared/board.ts';
import { boardPlaneOf } from '../../../../shared/calibration.ts';
import type { CalibrationStatus } from '../../../../shared/contract/calibration.ts';
import type { OutputOf } from '../../../../shared/contract/index.ts';
import { toImage, toPlane } from '../../../../shared/plane.ts';
import { useAction } from '../../../components/action.ts';
import { Button } from '../../../components/Button.tsx';
import { Note } from '../../../components/Note.tsx';
import { callStation } from '../../../connection/calls.ts';
import { say } from '../../../language/say.ts';
import { callUndoably } from '../steps.ts';
import { useBoardFields } from './BoardFields.tsx';
import { BoardMarks, OnImage, Outline } from './Marks.tsx';
import { Facts, Side, SightingLine, useMillimetres } from './Side.tsx';
import { type Session, useSighting, viewOf } from './session.ts';

const TONES = { unmoved: 'info', lengths_true: 'warning', moved: 'error' } as const;

/** Where the board lay at the calibration, in the image as it is now. */
function earlierOutline({ calibration, plane }: CalibrationStatus): Point[] | undefined {
  const own = calibration && boardPlaneOf(calibration);
  if (!plane || !own || 'misfit' in own) return undefined;
  return calibration.laid_at?.map((corner) => toImage(plane, toPlane(own.plane, corner)));
}

export function CheckPage({ session }: { session: Session }): ReactNode {
  const { t } = useTranslation();
  const mm = useMillimetres();
  const { camera, board, status, goTo } = session;
  const { fields, problem } = useBoardFields(session);
  const sighting = useSighting(session);
  const [last, setLast] = useState<OutputOf<'calibration.check'> & { board: Board }>();
  const found = last?.board === board ? last : undefined;
  const input = { deviceId: camera.id, board };
  const check = useAction(async () => {
    setLast(undefined);
    setLast({ ...(await callStation('calibration.check', input)), board });
  });
  const adopt = useAction(() =>
    callUndoably('calibration.adopt', input).then(() => goTo('overview')),
  );

  const verdict = found?.check.verdict;
  const whyNoAdoption = (!verdict || verdict === 'moved') && t('calibration.check.needed');
  const losesRobot = status.isForeign && verdict === 'lengths_true' && status.calibration?.robot;
  const earlier = earlierOutline(status);
  const error = check.error ?? adopt.error;
  const actions = (
    <>
      <Button onPress={() => goTo('overview')}>{t('calibration.back')}</Button>
      {status.isForeign && (
        <Button
          look="primary"
          disabledBecause={session.whyNoBoard ?? whyNoAdoption}
          isPending={adopt.busy}
          onPress={adopt.run}
        >
          {t('calibration.check.adopt')}
        </Button>
      )}
    </>
  );
  return (
    <Side title={t('calibration.check.title')} actions={actions}>
      <OnImage session={session}>
        {earlier && <Outline points={earlier} isEarlier />}
        <BoardMarks board={board} view={viewOf(sighting)} />
      </OnImage>
      <p>{t(earlier ? 'calibration.check.hintAtOutline' : 'calibration.check.hint')}</p>
      <Button
        icon={ScanSearch}
        disabledBecause={session.whyNoBoard ?? problem}
        isPending={check.busy}
        onPress={check.run}
      >
        {t('calibration.check.run')}
      </Button>
      {!found && <SightingLine sighting={sighting} />}
      {error && <Note tone="error">{error.message}</Note>}
      {found && (
        <>
          <Note tone={TONES[found.check.verdict]}>{say(found.words)}</Note>
          <Facts
            rows={[
              [t('calibration.check.error'), mm(found.check.error_mm)],
              [t('calibration.check.limit'), mm(found.check.limit_mm)],
            ]}
          />
        </>
      )}
      {losesRobot && <Note tone="warning">{t('calibration.plane.losesRobot')}</Note>}
      {fields}
    </Side>
  );
}
