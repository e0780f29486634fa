import { Camera } from 'lucide-react';
import { type ReactNode, useEffect, useMemo, useState } from 'react';
import { useTranslation } from 'react-i18next';
import type { CameraBoardView } from '../../../../shared/contract/calibration.ts';
import type { InputOf, OutputOf } from '../../../../shared/contract/index.ts';
import { phraseOfError } from '../../../../shared/errors.ts';
import { useAction } from '../../../components/action.ts';
import { Button } from '../../../components/Button.tsx';
import { Check } from '../../../components/Check.tsx';
import { Note } from '../../../components/Note.tsx';
import { callStation } from '../../../connection/calls.ts';
import { say } from '../../../language/say.ts';
import { callUndoably } from '../steps.ts';
import { BoardMarks, CoverageMarks, OnImage } from './Marks.tsx';
import { ReachMarks, ReachWords } from './Reach.tsx';
import { Figures, Side, SightingLine } from './Side.tsx';
import { type Session, takeView, useSighting, viewOf } from './session.ts';
import { ViewList } from './ViewList.tsx';

type Request = InputOf<'calibration.fit'>;
type Fit = OutputOf<'calibration.fit'>;

/** Undefined until the station has answered this very request. */
function useFit(request: Request | undefined): Fit | undefined {
  const [answer, setAnswer] = useState<{ request: Request; fit: Fit }>();
  useEffect(() => {
    if (!request) return;
    let isWanted = true;
    void callStation('calibration.fit', request)
      .catch((error: unknown) => ({ refusal: phraseOfError(error) }))
      .then((fit) => isWanted && setAnswer({ request, fit }));
    return () => {
      isWanted = false;
    };
  }, [request]);
  return answer?.request === request ? answer?.fit : undefined;
}

export function PlanePage({ session }: { session: Session }): ReactNode {
  const { t } = useTranslation();
  const { camera, board, views, status, goTo } = session;
  const [laid, setLaid] = useState<CameraBoardView>();
  const sighting = useSighting(session, !laid);
  // One image tells less of a lens than these do.
  const hasBetterLens = (status.calibration?.lens_model ?? 'radial') !== 'radial';
  const mayKeepLens = hasBetterLens && views.length === 0;
  const [wantsLens, setWantsLens] = useState(!status.isForeign || !status.calibration?.camera);
  const keepLens = mayKeepLens && wantsLens;
  const request = useMemo(
    () => laid && { deviceId: camera.id, board, views: [...views, laid], keepLens },
    [camera.id, board, views, laid, keepLens],
  );
  const fit = useFit(request);
  const good = fit && 'calibration' in fit ? fit : undefined;
  const refused = fit && 'refusal' in fit ? fit : undefined;
  const take = useAction(async () => {
    setLaid(undefined);
    setLaid(await takeView(session));
  });
  const use = useAction(async () => {
    if (request) await callUndoably('calibration.calibrate', request);
    session.setViews([]);
    goTo('overview');
  });

  const whyNoUse = refused ? say(refused.refusal) : !good && t('calibration.plane.needed');
  const error = take.error ?? use.error;
  const actions = (
    <>
      <Button onPress={() => goTo('lens')}>{t('calibration.back')}</Button>
      <Button
        look="primary"
        disabledBecause={session.whyNot ?? whyNoUse}
        isPending={use.busy}
        onPress={use.run}
      >
        {t('calibration.plane.use')}
      </Button>
    </>
  );
  return (
    <Side title={t('calibration.plane.title')} actions={actions}>
      <OnImage session={session}>
        {good && <ReachMarks lens={good.calibration.lens} />}
        <CoverageMarks board={board} views={request?.views ?? views} />
        <BoardMarks board={board} view={laid ?? viewOf(sighting)} />
      </OnImage>
      <p>{t('calibration.plane.hint')}</p>
      {mayKeepLens && (
        <Check isSelected={wantsLens} onChange={setWantsLens}>
          {t('calibration.plane.keepLens')}
        </Check>
      )}
      <Button
        icon={Camera}
        disabledBecause={session.whyNoBoard}
        isPending={take.busy || (laid && !fit)}
        onPress={take.run}
      >
        {t(laid ? 'calibration.plane.takeAgain' : 'calibration.plane.take')}
      </Button>
      {!laid && <SightingLine sighting={sighting} />}
      {error && <Note tone="error">{error.message}</Note>}
      {refused && <Note tone="error">{say(refused.refusal)}</Note>}
      {good?.calibration.figures && <Figures figures={good.calibration.figures} />}
      {good && <ReachWords calibration={good.calibration} />}
      {good && status.calibration?.robot && (
        <Note tone="warning">{t('calibration.plane.losesRobot')}</Note>
      )}
      <ViewList session={session} errors={good?.view_rms_px} blamed={refused?.view} />
    </Side>
  );
}
