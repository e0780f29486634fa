import type { ReactNode } from 'react';
import { useTranslation } from 'react-i18next';
import { combined, middleOfArea, moved, outlineOf, UNMOVED } from '../../../../shared/poses.ts';
import { placesOf } from '../../../../shared/repeats.ts';
import { plus, shiftAsTaught } from '../../../viewer/shapes/geometry.ts';
import { pathOf } from '../../../viewer/shapes/paths.ts';
import { Handle } from '../../../viewer/shapes/Shapes.tsx';
import { useLayout } from '../../../viewer/shapes/Stage.tsx';
import { gripsOfRepeat, repeatOf } from './repeat-grips.ts';
import type { ToolProps } from './setup.ts';

/** All places of a repeated tool, with the handles that move them. Their numbers come with the image. */
export function RepeatShape({ setup, tool }: ToolProps): ReactNode {
  const { t } = useTranslation();
  const layout = useLayout();
  const [repeat, region] = [repeatOf({ setup, tool }), tool.region];
  if (!repeat || !region) return null;
  const pose = tool.outcome?.pose ?? UNMOVED;
  const places = placesOf(repeat).flatMap((place) => outlineOf(region, combined(place, pose)));
  const outline = pathOf(places, layout);
  return (
    <g className="shape">
      <path className="place-outlines" d={outline} />
      {gripsOfRepeat(repeat, middleOfArea(region)).map(({ at, to }, index) => (
        <Handle
          key={index}
          at={moved(at, pose)}
          name={t('repeat.title')}
          number={index + 1}
          grab={() => (shift) =>
            setup.set(['tools', tool.id, 'repeat'], to(plus(at, shiftAsTaught(shift, pose))))
          }
        />
      ))}
    </g>
  );
}
