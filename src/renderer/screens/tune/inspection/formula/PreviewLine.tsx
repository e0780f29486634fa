import { OctagonAlert, TriangleAlert } from 'lucide-react';
import type { ReactNode } from 'react';
import { useTranslation } from 'react-i18next';
import type { Value } from '../../../../../shared/formula/values.ts';
import { useFormat } from '../../../../language/format.ts';
import { say } from '../../../../language/say.ts';
import type { Preview } from './preview.ts';

/** How many characters are shown on either side of a fault. */
const AROUND = 24;

/** The formula's value as it is typed, or what is wrong with it and where. */
export function PreviewLine({
  id,
  preview,
  text,
}: {
  id: string;
  preview: Preview;
  text: string;
}): ReactNode {
  const { t } = useTranslation();
  const { number } = useFormat();
  const inWords = (value: Value): string => {
    if (typeof value === 'boolean') return t(value ? 'formula.true' : 'formula.false');
    return typeof value === 'number' ? number(Number(value.toFixed(6))) : JSON.stringify(value);
  };
  const why = 'why' in preview ? preview.why : undefined;
  const place = why?.values.place;
  return (
    <div id={id} className="formula-preview" role="status" data-state={preview.state}>
      <p>
        {preview.state === 'empty' && t('formula.hint')}
        {preview.state === 'unknown' && t('formula.unknown')}
        {preview.state === 'value' &&
          t(preview.at.length > 0 ? 'formula.valueAt' : 'formula.value', {
            value: inWords(preview.value),
            place: preview.at.join(' › '),
          })}
        {preview.state === 'wrong' && <OctagonAlert />}
        {preview.state === 'failing' && <TriangleAlert />}
        {say(why)}
      </p>
      {typeof place === 'number' && (
        <p className="formula-text" aria-hidden>
          {text.slice(Math.max(0, place - 1 - AROUND), place - 1)}
          <mark>{text[place - 1] ?? ' '}</mark>
          {text.slice(place, place + AROUND)}
        </p>
      )}
    </div>
  );
}
