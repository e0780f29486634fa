import { Bot, Copy, Download, FileInput, Grid3x3, ScanSearch, Trash2 } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { useTranslation } from 'react-i18next';
import type { Calibration } from '../../../../shared/calibration.ts';
import { CALIBRATION_FILE } from '../../../../shared/contract/calibration.ts';
import { Button } from '../../../components/Button.tsx';
import { Confirm } from '../../../components/Dialog.tsx';
import { download } from '../../../components/download.ts';
import { chooseFiles } from '../../../components/files.ts';
import { Note } from '../../../components/Note.tsx';
import { useLongWork } from '../../../components/Progress.tsx';
import { upload } from '../../../connection/transfers.ts';
import { useWatch } from '../../../connection/watch.ts';
import { useFormat } from '../../../language/format.ts';
import { say } from '../../../language/say.ts';
import { callUndoably } from '../steps.ts';
import { inspectionsWithNewUnit } from './camera.ts';
import { OnImage } from './Marks.tsx';
import { ReachMarks, ReachWords } from './Reach.tsx';
import { Facts, Figures, Side, useMillimetres } from './Side.tsx';
import type { Session } from './session.ts';

export function Overview({ session }: { session: Session }): ReactNode {
  const { t } = useTranslation();
  const format = useFormat();
  const { camera, tuning, status, whyNot, whyNoBoard, goTo } = session;
  const { calibration, misfit } = status;
  const deviceId = camera.id;
  const offers = useWatch('calibration.offers', { deviceId }).value ?? [];
  const work = useLongWork();
  const [isRemoving, setRemoving] = useState(false);

  const open = ([file]: File[]): void =>
    work.start(async (step) => {
      if (!file) return;
      const id = await upload(file, step(t('settingsFile.reading', { name: file.name })));
      await callUndoably('calibration.import', { deviceId, upload: id });
    });
  const save = (): void =>
    download(`${camera.name}_calibration.json`, new Blob([JSON.stringify(calibration, null, 2)]));
  const changed = inspectionsWithNewUnit(camera, tuning).map(({ name }) => name);
  const hasPlane = Boolean(calibration?.homography);
  const lack = !calibration && t('calibration.lacks', { name: camera.name });

  return (
    <Side title={t(camera.calibrated ? 'calibration.present' : 'calibration.none')}>
      <OnImage session={session}>
        {status.plane?.lens && <ReachMarks lens={status.plane.lens} />}
      </OnImage>
      {misfit && <Note tone="error">{say(misfit)}</Note>}
      {changed.length > 0 && (
        <Note tone="warning">
          {t(camera.calibrated ? 'calibration.nowMm' : 'calibration.nowPx', {
            names: changed.join(', '),
          })}
        </Note>
      )}
      {work.status}
      {!camera.calibrated && <p>{t('calibration.purpose')}</p>}
      {calibration && <Summary calibration={calibration} />}
      {calibration && status.plane && <ReachWords calibration={calibration} />}
      <div className="calibration-actions">
        <Button
          look={hasPlane && !misfit ? 'plain' : 'primary'}
          icon={Grid3x3}
          disabledBecause={whyNot}
          onPress={() => goTo('board')}
        >
          {t(calibration && !hasPlane ? 'calibration.addPlane' : 'calibration.begin')}
        </Button>
        {hasPlane && (
          <>
            <Button icon={ScanSearch} disabledBecause={whyNoBoard} onPress={() => goTo('check')}>
              {t('calibration.check.open')}
            </Button>
            <Button
              icon={Bot}
              disabledBecause={whyNot ?? (!status.plane && (say(misfit) ?? t('why.noImage')))}
              onPress={() => goTo('robot')}
            >
              {t('calibration.robot.title')}
            </Button>
          </>
        )}
        <Button
          icon={FileInput}
          disabledBecause={whyNot}
          onPress={() => chooseFiles('.json,.yml,.yaml,.xml,.ini,.txt', false, open)}
        >
          {t('calibration.import')}
        </Button>
        {camera.calibrated && (
          <>
            <Button icon={Download} disabledBecause={lack} onPress={save}>
              {t('calibration.export')}
            </Button>
            <Button icon={Trash2} disabledBecause={whyNot} onPress={() => setRemoving(true)}>
              {t('calibration.remove')}
            </Button>
          </>
        )}
      </div>
      {offers.length > 0 && <p>{t('calibration.offered')}</p>}
      {offers.map(({ deviceId: from, recipe, takenAt }) => (
        <div key={from} className="row">
          <div className="spread">
            <p className="clipped">{recipe}</p>
            {takenAt && <p className="caption">{format.dateTime(takenAt)}</p>}
          </div>
          <Button
            icon={Copy}
            disabledBecause={whyNot}
            onPress={() => work.start(() => callUndoably('calibration.copy', { deviceId, from }))}
          >
            {t('calibration.takeOver')}
          </Button>
        </div>
      ))}
      {isRemoving && (
        <Confirm
          title={t('calibration.removeTitle')}
          verb={t('calibration.remove')}
          onConfirm={() => callUndoably('draft.removeFile', { deviceId, path: CALIBRATION_FILE })}
          onClose={() => setRemoving(false)}
        >
          {t('calibration.removeHint')}
        </Confirm>
      )}
    </Side>
  );
}

function Summary({ calibration }: { calibration: Calibration }): ReactNode {
  const { t } = useTranslation();
  const format = useFormat();
  const mm = useMillimetres();
  const { figures, taken_at, camera, robot, lens_model } = calibration;
  const rows: [string, string | null | undefined][] = [
    [t('calibration.lensFrom'), t(`calibration.lenses.${lens_model}`)],
    [t('calibration.takenAt'), taken_at && format.dateTime(taken_at)],
    [t('calibration.takenOn'), camera?.id],
    [t('calibration.robot.error'), robot && mm(robot.rms_mm)],
  ];
  return (
    <div>
      {figures && <Figures figures={figures} />}
      <Facts rows={rows.filter((row): row is [string, string] => Boolean(row[1]))} />
    </div>
  );
}
