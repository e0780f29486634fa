import { Plus } from 'lucide-react';
import type { ReactNode } from 'react';
import { useTranslation } from 'react-i18next';
import { coverageOf } from '../../../../shared/board.ts';
import { MOST_VIEWS } from '../../../../shared/contract/calibration.ts';
import { useAction } from '../../../components/action.ts';
import { Button } from '../../../components/Button.tsx';
import { Note } from '../../../components/Note.tsx';
import { BoardMarks, CoverageMarks, OnImage } from './Marks.tsx';
import { Side, SightingLine } from './Side.tsx';
import { type Session, takeView, useSighting, viewOf } from './session.ts';
import { ViewList } from './ViewList.tsx';

export function LensPage({ session }: { session: Session }): ReactNode {
  const { t } = useTranslation();
  const { board, views, setViews, goTo } = session;
  const sighting = useSighting(session);
  const add = useAction(async () => setViews([...views, await takeView(session)]));
  // The view of the plane is still to come.
  const isFull = views.length >= MOST_VIEWS - 1;
  const actions = (
    <>
      <Button onPress={() => goTo('board')}>{t('calibration.back')}</Button>
      <Button look={views.length > 0 ? 'primary' : 'plain'} onPress={() => goTo('plane')}>
        {t(views.length > 0 ? 'calibration.next' : 'calibration.lens.skip')}
      </Button>
    </>
  );
  return (
    <Side title={t('calibration.lens.title')} actions={actions}>
      <OnImage session={session}>
        <CoverageMarks board={board} views={views} />
        <BoardMarks board={board} view={viewOf(sighting)} />
      </OnImage>
      <p>{t('calibration.lens.hint')}</p>
      <Button
        icon={Plus}
        disabledBecause={session.whyNoBoard ?? (isFull && t('calibration.lens.full'))}
        isPending={add.busy}
        onPress={add.run}
      >
        {t('calibration.lens.add')}
      </Button>
      <SightingLine sighting={sighting} />
      {add.error && <Note tone="error">{add.error.message}</Note>}
      <strong>
        {t('calibration.lens.covered', { percent: Math.round(coverageOf(board, views).percent) })}
      </strong>
      <ViewList session={session} />
    </Side>
  );
}
