import type { ReactNode } from 'react';
import { useTranslation } from 'react-i18next';
import type { Line, Region } from '../../../shared/frames.ts';
import { cornersOf } from '../../../shared/poses.ts';
import type { Point } from '../viewport.ts';
import { movedRegion, pixelIn, plus, regionBetween } from './geometry.ts';
import { type Grab, useDrag, useLayout } from './Stage.tsx';

/** In CSS pixels: a drag shorter than this is a tap, and draws nothing. */
const TAP_SLOP = 8;

export function Handle(props: { at: Point; name: string; number: number; grab: Grab }): ReactNode {
  const { x, y } = useLayout().toScreen(props.at);
  const label = useTranslation().t('tools.handle', { name: props.name, number: props.number });
  return (
    // biome-ignore lint/a11y/useSemanticElements: SVG has no button
    <g className="handle" role="button" tabIndex={0} aria-label={label} {...useDrag(props.grab)}>
      <circle className="handle-reach" cx={x} cy={y} r={22} />
      <circle className="handle-dot" cx={x} cy={y} r={6} />
    </g>
  );
}

/** A drag anywhere draws anew, from one point to another. */
export function Backdrop({ onDraw }: { onDraw(from: Point, to: Point): void }): ReactNode {
  const { scale } = useLayout();
  const drag = useDrag((at) => (shift) => {
    if (Math.hypot(shift.x, shift.y) * scale > TAP_SLOP) onDraw(at, plus(at, shift));
  });
  return <rect className="stage-backdrop" width="100%" height="100%" {...drag} />;
}

interface Props<Shape> {
  name: string;
  value: Shape;
  onChange(value: Shape): void;
}

export function RegionShape({ name, value, onChange }: Props<Region>): ReactNode {
  const { image, scale, toScreen } = useLayout();
  const move = useDrag(() => (shift) => onChange(movedRegion(image, value, shift)));
  const box = { ...toScreen(value), width: value.width * scale, height: value.height * scale };
  const corners = cornersOf(value);
  return (
    <g className="shape">
      <rect className="shape-halo" {...box} />
      <rect className="shape-line shape-body" {...box} {...move} />
      {corners.map((corner, index) => (
        <Handle
          key={index}
          at={corner}
          name={name}
          number={index + 1}
          grab={() => (shift) =>
            onChange(regionBetween(image, corners[(index + 2) % 4] as Point, plus(corner, shift)))
          }
        />
      ))}
    </g>
  );
}

export function LineShape({ name, value, onChange }: Props<Line>): ReactNode {
  const { image, toScreen } = useLayout();
  const middle = (pixel: Point): Point => plus(pixel, { x: 0.5, y: 0.5 });
  const [from, to] = [toScreen(middle(value.from)), toScreen(middle(value.to))];
  const ends = { x1: from.x, y1: from.y, x2: to.x, y2: to.y };
  const moved = (end: keyof Line, shift: Point): Point => pixelIn(image, plus(value[end], shift));
  const move = useDrag(
    () => (shift) => onChange({ from: moved('from', shift), to: moved('to', shift) }),
  );
  return (
    <g className="shape">
      <line className="shape-halo" {...ends} />
      <line className="shape-line" {...ends} />
      <line className="shape-reach" {...ends} {...move} />
      {(['from', 'to'] as const).map((end, index) => (
        <Handle
          key={end}
          at={middle(value[end])}
          name={name}
          number={index + 1}
          grab={() => (shift) => onChange({ ...value, [end]: moved(end, shift) })}
        />
      ))}
    </g>
  );
}
