import type { MouseEvent, ReactNode } from 'react';
import type { Shape } from '../../../../shared/areas.ts';
import type { Figure } from '../../../../shared/figures.ts';
import { referenceText } from '../../../../shared/references.ts';
import { pathOf } from '../../../viewer/shapes/paths.ts';
import { useLayout } from '../../../viewer/shapes/Stage.tsx';
import { pick } from './picking.ts';
import { titleOfSource } from './SourceList.tsx';
import type { ToolProps } from './setup.ts';
import { inputsInUse, referencesIn, targetsFor } from './sources.ts';
import { tapped } from './tapped-figure.ts';
import type { InputParam } from './tool-params.ts';

function shapeOf(figure: Figure): Shape {
  if (figure.kind === 'line')
    return { kind: 'path', points: [figure.from, figure.to], closed: false };
  return figure.kind === 'circle' ? figure : { ...figure, kind: 'cross' };
}

interface Props extends ToolProps {
  param: InputParam;
  /** The inside of a circle is then left to the drag that moves the image. */
  zoomed: boolean;
}

/** The figures that an input can take, each for a tap. The keyboard has the list in the form. */
export function Targets({ param, zoomed, ...props }: Props): ReactNode {
  const layout = useLayout();
  const targets = targetsFor(props, param);
  const taken = new Set(inputsInUse(props).flatMap((input) => referencesIn(props, input)));
  // A finger covers several figures, so the nearest counts and not the topmost.
  const pickNearest = ({ clientX, clientY, currentTarget }: MouseEvent<SVGElement>): void => {
    const { x = 0, y = 0 } = currentTarget.ownerSVGElement?.getBoundingClientRect() ?? {};
    const { origin, scale } = layout;
    const tap = { x: (clientX - x - origin.x) / scale, y: (clientY - y - origin.y) / scale };
    pick(props, param, tapped(targets, tap, scale).reference);
  };
  return (
    // biome-ignore lint/a11y/noStaticElementInteractions: the form's list does the same by keyboard
    <g className="targets" data-zoomed={zoomed || undefined} onClick={pickNearest}>
      {targets.map(({ source, reference, figure }, at) => {
        const path = pathOf([shapeOf(figure)], layout);
        return (
          <g key={at} data-taken={taken.has(referenceText(reference)) || undefined}>
            <title>{titleOfSource(source, reference.place)}</title>
            <path className="shape-halo" d={path} />
            <path className="shape-line" d={path} />
            <path className="target-reach" d={path} />
          </g>
        );
      })}
    </g>
  );
}
