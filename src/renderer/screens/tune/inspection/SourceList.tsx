import { Check } from 'lucide-react';
import type { ReactNode } from 'react';
import { Button } from 'react-aria-components';
import { useTranslation } from 'react-i18next';
import { type Reference, referenceText } from '../../../../shared/references.ts';
import { Select } from '../../../components/Inputs.tsx';
import { say } from '../../../language/say.ts';
import { placeNumbersOf, type Source } from './sources.ts';

export function titleOfSource(
  { tool, title }: { tool: { name: string }; title: string },
  place?: number,
): string {
  return `${tool.name}${place === undefined ? '' : ` #${place}`} › ${say(title)}`;
}

interface Props {
  sources: Source[];
  chosen: string[];
  disabled?: boolean;
  onPick(reference: Reference): void;
}

/** Outputs by their tools' names. A tool with several places offers each of them too. */
export function SourceList({ sources, chosen, disabled, onPick }: Props): ReactNode {
  const { t } = useTranslation();
  if (sources.length === 0) return <p className="caption">{t('inputs.noSources')}</p>;
  return sources.map((source) => {
    const reference = { toolId: source.tool.id, output: source.output };
    const text = referenceText(reference);
    const numbers = placeNumbersOf(source.tool.outcome).map(String);
    return (
      <div key={text} className="row source">
        <Button
          className="option"
          aria-pressed={chosen.includes(text)}
          isDisabled={disabled}
          onPress={() => onPick(reference)}
        >
          <span className="spread">
            {titleOfSource(source)}
            {numbers.length > 1 && <span className="caption">{t('inputs.eachPlace')}</span>}
          </span>
          {chosen.includes(text) && <Check />}
        </Button>
        {numbers.length > 1 && (
          <Select
            label={t('inputs.placeOf', { name: titleOfSource(source) })}
            value=""
            options={[['', t('places.one')], ...numbers.map((number) => [number, number] as const)]}
            disabled={disabled}
            onChange={(place) => onPick({ ...reference, place: Number(place) })}
          />
        )}
      </div>
    );
  });
}
