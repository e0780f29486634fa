import type { ReactNode } from 'react';
import { useTranslation } from 'react-i18next';
import { say } from '../../../language/say.ts';
import { kindOf } from '../../../viewer/shapes/areas.ts';
import { AreaList } from './AreaList.tsx';
import { Fold } from './Fold.tsx';
import { FollowsFold } from './FollowsFold.tsx';
import { RegionChoice } from './RegionChoice.tsx';
import { RepeatFold } from './RepeatFold.tsx';
import type { ToolProps } from './setup.ts';
import { followsOf, locatesBefore } from './sources.ts';
import { areaParamsInUse, areasOf } from './tool-areas.ts';
import { type AreaParam, canFollow, canRepeat } from './tool-params.ts';

/** Where a tool looks, beyond its region. Few jobs need any of it, so all is folded. */
export function Placement(props: ToolProps): ReactNode {
  const { t } = useTranslation();
  const schema = props.tool.info?.schema;
  const areas = areaParamsInUse(props).filter(({ key }) => key !== 'region');
  const hasChoiceToFollow =
    canFollow(schema) && (locatesBefore(props).length > 0 || followsOf(props) !== true);
  if (areas.length === 0 && !canRepeat(schema) && !hasChoiceToFollow) return null;
  return (
    <div className="field-group">
      <h3 className="overline">{t('setup.placement')}</h3>
      {canRepeat(schema) && <RepeatFold {...props} />}
      {areas.map((param) => (
        <AreaFold key={param.key} {...props} param={param} />
      ))}
      {hasChoiceToFollow && <FollowsFold {...props} />}
    </div>
  );
}

function AreaFold({ param, ...props }: ToolProps & { param: AreaParam }): ReactNode {
  const { t } = useTranslation();
  const areas = areasOf(props, param);
  const ofList = areas.length > 0 ? t('areas.count', { count: areas.length }) : t('areas.none');
  const ofOne = t(`setup.shapes.${areas[0] ? kindOf(areas[0]) : 'whole'}`);
  const Control = param.isList ? AreaList : RegionChoice;
  return (
    <Fold
      {...props}
      param={param.key}
      title={say(param.title)}
      summary={param.isList ? ofList : ofOne}
    >
      {param.description && <p className="caption">{say(param.description)}</p>}
      <Control {...props} param={param} />
    </Fold>
  );
}
