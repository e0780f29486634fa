import { Trash2 } from 'lucide-react';
import type { ReactNode } from 'react';
import { useTranslation } from 'react-i18next';
import { IconButton } from '../../../components/Button.tsx';
import { useFormat } from '../../../language/format.ts';
import type { Session } from './session.ts';

interface Props {
  session: Session;
  /** Of each view, once they have been fitted. */
  errors?: number[] | undefined;
  /** The index of the view for which the fit was refused. */
  blamed?: number | undefined;
}

export function ViewList({ session: { views, setViews }, errors, blamed }: Props): ReactNode {
  const { t } = useTranslation();
  const format = useFormat();
  if (views.length === 0) return null;
  return (
    <ul className="calibration-list">
      {views.map((_, index) => (
        <li key={index} data-blamed={index === blamed || undefined}>
          <span className="spread">{t('calibration.view', { number: index + 1 })}</span>
          {errors?.[index] !== undefined && (
            <span className="caption">{format.number(errors[index], 2)} px</span>
          )}
          <IconButton
            icon={Trash2}
            label={t('calibration.removeView', { number: index + 1 })}
            onPress={() => setViews(views.toSpliced(index, 1))}
          />
        </li>
      ))}
    </ul>
  );
}
