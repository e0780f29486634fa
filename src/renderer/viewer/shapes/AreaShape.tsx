import type { ReactNode } from 'react';
import type { Area, Point, Pose } from '../../../shared/areas.ts';
import { inverse, moved, outlineOf } from '../../../shared/poses.ts';
import { type AreaKind, drawnArea, gripsOf, shiftedArea } from './areas.ts';
import { plus } from './geometry.ts';
import { Backdrop, Handle } from './Shapes.tsx';
import { useDrag, useLayout } from './Stage.tsx';

interface Props {
  name: string;
  /** As the part lay when it was taught. It is shown, and dragged, where `pose` puts it. */
  area: Area | null;
  pose: Pose;
  /** What a drag beside it draws. With null such a drag moves the image. */
  draws: AreaKind | null;
  onChange(area: Area): void;
}

export function AreaShape({ name, area, pose, draws, onChange }: Props): ReactNode {
  const { scale, toScreen } = useLayout();
  const own = (point: Point): Point => moved(point, inverse(pose));
  const turnedBack = (shift: Point): Point => moved(shift, { x: 0, y: 0, angle: -pose.angle });
  const move = useDrag(() => (shift) => area && onChange(shiftedArea(area, turnedBack(shift))));
  const outline = (area ? outlineOf(area, pose) : [])
    .map((shape) => {
      if (shape.kind === 'path')
        return `M${shape.points
          .map(toScreen)
          .map(({ x, y }) => `${x} ${y}`)
          .join('L')}${shape.closed ? 'Z' : ''}`;
      const [{ x, y }, radius] = [
        toScreen(shape),
        shape.kind === 'circle' ? shape.radius * scale : 0,
      ];
      return `M${x - radius} ${y}a${radius} ${radius} 0 1 0 ${2 * radius} 0a${radius} ${radius} 0 1 0 ${-2 * radius} 0`;
    })
    .join('');
  return (
    <>
      {draws && <Backdrop onDraw={(from, to) => onChange(drawnArea(draws, own(from), own(to)))} />}
      <g className="shape">
        <path className="shape-halo" d={outline} />
        <path className="shape-line" d={outline} />
        <path className="shape-reach" d={outline} {...move} />
        {area &&
          gripsOf(area).map(({ at, to }, index) => (
            <Handle
              key={index}
              at={moved(at, pose)}
              name={name}
              number={index + 1}
              grab={() => (shift) => onChange(to(plus(at, turnedBack(shift))))}
            />
          ))}
      </g>
    </>
  );
}
