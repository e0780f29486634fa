import { Fragment, type ReactNode } from 'react';
import type { Area, Point, Pose } from '../../../shared/areas.ts';
import { inverse, middleOfArea, moved, outlineOf } from '../../../shared/poses.ts';
import { type AreaKind, drawnArea, type Grip, gripsOf, shiftedArea } from './areas.ts';
import { heldOff, plus, shiftAsTaught } from './geometry.ts';
import { pathOf } from './paths.ts';
import { Backdrop, Handle } from './Shapes.tsx';
import { useDrag, useLayout } from './Stage.tsx';

/** In CSS pixels. The handles of a small area stand this far off, so that a finger can still move it by its middle. */
const HANDLE_ROOM = 44;

interface Props {
  name: string;
  /** As the part lay when it was taught. It is shown, and dragged, where `pose` puts it. */
  area: Area | null;
  pose: Pose;
  /** What a drag beside it draws. With null such a drag moves the image. */
  draws: AreaKind | null;
  /** Without handles it can only be moved. */
  handles?: boolean;
  onChange(area: Area): void;
}

export function AreaShape({ name, area, pose, draws, handles = true, onChange }: Props): ReactNode {
  const layout = useLayout();
  const own = (point: Point): Point => moved(point, inverse(pose));
  const turnedBack = (shift: Point): Point => shiftAsTaught(shift, pose);
  const move = useDrag(() => (shift) => area && onChange(shiftedArea(area, turnedBack(shift))));
  const outline = pathOf(area ? outlineOf(area, pose) : [], layout);
  const handleOf = (held: Area, { at, to }: Grip, index: number): ReactNode => {
    const point = moved(at, pose);
    const shown = heldOff(point, moved(middleOfArea(held), pose), HANDLE_ROOM / layout.scale);
    const stalk = pathOf([{ kind: 'path', points: [point, shown], closed: false }], layout);
    return (
      <Fragment key={index}>
        <path className="handle-stalk" d={stalk} />
        <Handle
          at={shown}
          name={name}
          number={index + 1}
          grab={() => (shift) => onChange(to(plus(at, turnedBack(shift))))}
        />
      </Fragment>
    );
  };
  return (
    <>
      {draws && <Backdrop onDraw={(from, to) => onChange(drawnArea(draws, own(from), own(to)))} />}
      <g className="shape">
        <path className="shape-halo" d={outline} />
        <path className="shape-line" d={outline} />
        <path className="shape-reach" d={outline} {...move} />
        {area && handles && gripsOf(area).map((grip, index) => handleOf(area, grip, index))}
      </g>
    </>
  );
}
