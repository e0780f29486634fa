import { Download, Printer } from 'lucide-react';
import { type ReactNode, useRef } from 'react';
import { useTranslation } from 'react-i18next';
import type { Board } from '../../../../shared/board.ts';
import { boardSvg, sheetOf } from '../../../../shared/board-svg.ts';
import { Button } from '../../../components/Button.tsx';
import { download } from '../../../components/download.ts';
import { Sandbox, type SandboxHandle } from '../../../components/Sandbox.tsx';
import { useBoardFields } from './BoardFields.tsx';
import { Side } from './Side.tsx';
import type { Session } from './session.ts';

/** On the screen the board fills the frame. On paper it has its true size. */
function printedPage(board: Board): string {
  const { width_mm, height_mm } = sheetOf(board);
  const style = [
    `@page{size:${width_mm > height_mm ? 'landscape' : 'portrait'};margin:4mm}`,
    'body{margin:0}svg{display:block;margin:auto}',
    '@media screen{svg{width:100vw;height:100vh}}',
  ];
  return `<style>${style.join('')}</style>${boardSvg(board)}`;
}

export function BoardPage({ session }: { session: Session }): ReactNode {
  const { t } = useTranslation();
  const { board, status, goTo } = session;
  const { fields, problem } = useBoardFields(session);
  const frame = useRef<SandboxHandle>(null);
  const save = (): void =>
    download(
      `board-${board.columns}x${board.rows}-${board.square_mm}mm.svg`,
      new Blob([boardSvg(board)], { type: 'image/svg+xml' }),
    );
  const { width_mm, height_mm } = sheetOf(board);
  const hasLensAlone = status.calibration?.homography === null;
  const actions = (
    <>
      <Button onPress={() => goTo('overview')}>{t('calibration.back')}</Button>
      <Button
        look="primary"
        disabledBecause={problem ?? session.whyNoBoard}
        onPress={() => goTo(hasLensAlone ? 'plane' : 'lens')}
      >
        {t('calibration.next')}
      </Button>
    </>
  );
  return (
    <>
      <div className="panel sheet">
        <Sandbox
          ref={frame}
          title={t('calibration.board.sheet')}
          html={printedPage(board)}
          onMessage={() => undefined}
        />
      </div>
      <Side title={t('calibration.board.title')} actions={actions}>
        <p>{t('calibration.board.hint')}</p>
        {fields}
        <div className="calibration-actions">
          <Button
            icon={Printer}
            disabledBecause={problem}
            onPress={() => frame.current?.send({ op: 'print' })}
          >
            {t('reports.print')}
          </Button>
          <Button icon={Download} disabledBecause={problem} onPress={save}>
            {t('calibration.board.save')}
          </Button>
        </div>
        <p className="caption">
          {t('calibration.board.size', {
            width: Math.ceil(width_mm),
            height: Math.ceil(height_mm),
          })}
        </p>
      </Side>
    </>
  );
}
