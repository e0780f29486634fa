import { Plus, Trash2 } from 'lucide-react';
import type { ReactNode } from 'react';
import { useTranslation } from 'react-i18next';
import type { Area } from '../../../../shared/areas.ts';
import { Button, IconButton } from '../../../components/Button.tsx';
import { areaLike, kindOf } from '../../../viewer/shapes/areas.ts';
import type { ToolProps } from './setup.ts';
import { areasOf, chosenItem, firstArea, setAreas } from './tool-areas.ts';
import type { AreaParam } from './tool-params.ts';

/** The items of a param that is a list of regions. The chosen one has the handles on the image. */
export function AreaList({ param, ...props }: ToolProps & { param: AreaParam }): ReactNode {
  const { t } = useTranslation();
  const { tuning, whyNot } = props.setup;
  const areas = areasOf(props, param);
  const add = (shape: Area['shape']): void =>
    setAreas(props, param, [...areas, areaLike(shape, firstArea(props, param))], areas.length);
  const isFull = areas.length >= param.most;
  return (
    <>
      {areas.map((area, item) => (
        <div key={item} className="row fold-item">
          <Button
            aria-pressed={item === chosenItem(props, param)}
            onPress={() => tuning.setFocus({ ...tuning.focus, item })}
          >
            {item + 1}: {t(`setup.shapes.${kindOf(area)}`)}
          </Button>
          <IconButton
            icon={Trash2}
            label={t('areas.remove', { number: item + 1 })}
            disabledBecause={whyNot}
            onPress={() => setAreas(props, param, areas.toSpliced(item, 1))}
          />
        </div>
      ))}
      {areas.length > 0 && <p className="caption">{t('areas.hint')}</p>}
      <div className="side-by-side">
        {param.shapes.map((shape) => (
          <Button
            key={shape}
            icon={Plus}
            disabledBecause={whyNot ?? (isFull && t('areas.full', { most: param.most }))}
            onPress={() => add(shape)}
          >
            {t(`setup.shapes.${shape}`)}
          </Button>
        ))}
      </div>
    </>
  );
}
