import type { MouseEvent, ReactNode } from 'react';
import { useTranslation } from 'react-i18next';
import type { Point } from '../../../../shared/areas.ts';
import { plus } from '../../../viewer/shapes/geometry.ts';
import { Handle } from '../../../viewer/shapes/Shapes.tsx';
import { useLayout } from '../../../viewer/shapes/Stage.tsx';

/** Takes one tap anywhere on the image, and gives its pixel. */
export function TapCatcher({ onTap }: { onTap(pixel: Point): void }): ReactNode {
  const { image, origin, scale } = useLayout();
  const tap = ({ clientX, clientY, currentTarget }: MouseEvent<SVGElement>): void => {
    const box = currentTarget.ownerSVGElement?.getBoundingClientRect();
    if (box)
      onTap({ x: (clientX - box.x - origin.x) / scale, y: (clientY - box.y - origin.y) / scale });
  };
  const size = { width: image.width * scale, height: image.height * scale };
  // biome-ignore lint/a11y/noStaticElementInteractions: it only tells where on the image a finger was
  return <rect className="stage-backdrop" {...origin} {...size} onClick={tap} />;
}

interface Props {
  pixel: Point;
  number: number;
  onMove(pixel: Point): void;
}

export function RobotPoint({ pixel, number, onMove }: Props): ReactNode {
  const { t } = useTranslation();
  const { x, y } = useLayout().toScreen(pixel);
  return (
    <>
      <Handle
        at={pixel}
        name={t('calibration.robot.title')}
        number={number}
        grab={() => (shift) => onMove(plus(pixel, shift))}
      />
      <text className="calibration-number" x={x + 10} y={y - 10}>
        {number}
      </text>
    </>
  );
}
