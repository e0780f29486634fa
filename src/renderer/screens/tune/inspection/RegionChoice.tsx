import type { ReactNode } from 'react';
import { useTranslation } from 'react-i18next';
import type { Area } from '../../../../shared/areas.ts';
import { Segments } from '../../../components/Segments.tsx';
import { say } from '../../../language/say.ts';
import { type AreaKind, areaLike, kindOf } from '../../../viewer/shapes/areas.ts';
import type { ToolProps } from './setup.ts';
import { areasOf, firstArea, setAreas } from './tool-areas.ts';
import type { AreaParam } from './tool-params.ts';

/** The shape of a param that is one region. */
export function RegionChoice({ param, ...props }: ToolProps & { param: AreaParam }): ReactNode {
  const { t } = useTranslation();
  const { may, sample } = props.setup;
  const [area] = areasOf(props, param);
  // A caliper's circle is an edge, not an area.
  const hasRing = param.shapes.includes('rectangle') && param.shapes.includes('circle');
  const kinds: (AreaKind | 'whole')[] = [
    'whole',
    ...param.shapes,
    ...(hasRing ? (['ring'] as const) : []),
  ];
  const areasLike = (kind: AreaKind | 'whole'): Area[] =>
    kind === 'whole' ? [] : [areaLike(kind, area ?? firstArea(props, param))];
  return (
    <>
      <Segments
        label={say(param.title)}
        disabled={!may}
        value={area ? kindOf(area) : 'whole'}
        options={kinds.map((kind) => [kind, t(`setup.shapes.${kind}`)])}
        onChange={(kind) => setAreas(props, param, areasLike(kind))}
      />
      {sample && <p className="caption">{t(area ? 'setup.dragHint' : 'setup.drawHint')}</p>}
    </>
  );
}
