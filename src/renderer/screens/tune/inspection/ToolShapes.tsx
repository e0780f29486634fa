import type { ReactNode } from 'react';
import type { Area } from '../../../../shared/areas.ts';
import { say } from '../../../language/say.ts';
import { AreaShape } from '../../../viewer/shapes/AreaShape.tsx';
import { kindOf } from '../../../viewer/shapes/areas.ts';
import { askedInput } from './picking.ts';
import { RepeatShape } from './RepeatShape.tsx';
import type { ToolProps } from './setup.ts';
import { Targets } from './Targets.tsx';
import { areaParamsInUse, areasOf, chosenItem, poseOf, setAreas } from './tool-areas.ts';
import type { AreaParam } from './tool-params.ts';

interface Props extends ToolProps {
  /** A drag beside a shape then moves the image, and draws nothing. */
  zoomed: boolean;
}

/** What can be tapped or dragged of the open tool: the param whose fold is open, or else its region. */
export function ToolShapes({ zoomed, ...props }: Props): ReactNode {
  const input = askedInput(props);
  if (input) return <Targets {...props} param={input} zoomed={zoomed} />;
  const open = props.setup.tuning.focus.param;
  if (open === 'repeat' && props.tool.region) return <RepeatShape {...props} />;
  const areas = areaParamsInUse(props);
  const param = areas.find(({ key }) => key === open) ?? areas.find(({ key }) => key === 'region');
  return param && <Areas {...props} param={param} zoomed={zoomed} />;
}

function Areas({ param, zoomed, ...props }: Props & { param: AreaParam }): ReactNode {
  const areas = areasOf(props, param);
  const chosen = chosenItem(props, param);
  const shapeOf = (area: Area | null, item: number): ReactNode => {
    // Among several, a drag that drew one anew would too easily hit the wrong one.
    const isKept = zoomed || areas.length > 1;
    const drawn = area ? (isKept ? null : kindOf(area)) : (param.shapes[0] ?? null);
    return (
      <AreaShape
        key={item}
        name={say(param.title)}
        area={area}
        pose={poseOf(props.tool, param)}
        draws={drawn}
        handles={item === chosen}
        onChange={(next) => setAreas(props, param, areas.toSpliced(item, 1, next), item)}
      />
    );
  };
  return (areas.length > 0 ? areas : [null]).map(shapeOf);
}
