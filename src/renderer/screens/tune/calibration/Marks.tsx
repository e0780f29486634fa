import type { ReactNode } from 'react';
import { createPortal } from 'react-dom';
import type { Point } from '../../../../shared/areas.ts';
import { type Board, type BoardView, coverageOf, outlineOf } from '../../../../shared/board.ts';
import { Stage, useLayout } from '../../../viewer/shapes/Stage.tsx';
import type { Session } from './session.ts';

/** Its children are drawn on the camera's image. */
export function OnImage({
  session,
  children,
}: {
  session: Session;
  children: ReactNode;
}): ReactNode {
  return session.over && createPortal(<Stage view={session.view}>{children}</Stage>, session.over);
}

/** Tints the parts of the image in which the board has been. */
export function CoverageMarks({ board, views }: { board: Board; views: BoardView[] }): ReactNode {
  const { image, scale, toScreen } = useLayout();
  const { columns, rows, cells } = coverageOf(board, views);
  const [width, height] = [image.width / columns, image.height / rows];
  const squares = cells.flatMap((count, index) => {
    if (count === 0) return [];
    const { x, y } = toScreen({
      x: (index % columns) * width,
      y: Math.floor(index / columns) * height,
    });
    return `M${x} ${y}h${width * scale}v${height * scale}h${-width * scale}z`;
  });
  return <path className="calibration-coverage" d={squares.join('')} />;
}

export function Outline({
  points,
  isEarlier,
}: {
  points: Point[];
  isEarlier?: boolean;
}): ReactNode {
  const { toScreen } = useLayout();
  const path = points
    .map(toScreen)
    .map(({ x, y }) => `${x},${y}`)
    .join(' ');
  return (
    <>
      <polygon className="shape-halo" points={path} />
      <polygon className="shape-line" points={path} strokeDasharray={isEarlier ? 8 : undefined} />
    </>
  );
}

export function Dots({ points }: { points: Point[] }): ReactNode {
  const { toScreen } = useLayout();
  const dots = points.map(toScreen).map(({ x, y }) => `M${x} ${y}h0`);
  return <path className="calibration-dots" d={dots.join('')} />;
}

export function BoardMarks({
  board,
  view,
}: {
  board: Board;
  view: BoardView | undefined;
}): ReactNode {
  if (view?.corners.length !== board.columns * board.rows) return null;
  return (
    <>
      <Outline points={outlineOf(board, view.corners)} />
      <Dots points={view.corners} />
    </>
  );
}
