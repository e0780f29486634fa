import type { ReactNode } from 'react';
import { useTranslation } from 'react-i18next';
import type { ResultFilter } from '../../../shared/contract/results.ts';
import { DayRange } from '../../components/DayRange.tsx';
import { SearchBox, Select } from '../../components/Inputs.tsx';
import { InspectionChoice } from '../../results/InspectionChoice.tsx';
import { keyOfPeriod, usePeriodChoices } from '../../results/periods.ts';
import { RecipeChoice } from '../../results/RecipeChoice.tsx';

const VERDICTS = ['any', 'pass', 'fail'] as const;

interface Props {
  filter: ResultFilter;
  onChange(change: ResultFilter): void;
}

export function Filters({ filter, onChange }: Props): ReactNode {
  const { t } = useTranslation();
  const periods = usePeriodChoices(filter);
  const choosePeriod = (key: string): void => {
    const chosen = periods.find((period) => period.key === key);
    onChange({ batchId: chosen?.filter.batchId, shift: chosen?.filter.shift });
  };
  return (
    <header className="sheet-heading result-filters">
      <div className="row">
        <RecipeChoice
          value={filter.recipeId}
          onChange={(recipeId) => onChange({ recipeId, inspection: undefined })}
        />
        <InspectionChoice
          recipeId={filter.recipeId}
          value={filter.inspection}
          onChange={(inspection) => onChange({ inspection })}
        />
        <Select
          label={t('run.verdict')}
          value={filter.verdict ?? 'any'}
          options={VERDICTS.map((name) => [name, t(`results.${name}`)] as const)}
          onChange={(verdict) => onChange({ verdict: verdict === 'any' ? undefined : verdict })}
        />
        <SearchBox
          label={t('results.codeOrText')}
          maxLength={200}
          value={filter.text ?? ''}
          onChange={(text) => onChange({ text: text || undefined })}
        />
      </div>
      <div className="row">
        <Select
          label={t('reports.choosePeriod')}
          value={keyOfPeriod(filter)}
          options={[
            ['', t('results.allPeriods')],
            ...periods.map(({ key, title }) => [key, title] as const),
          ]}
          onChange={choosePeriod}
        />
        <DayRange rememberAs="results.days" onChange={onChange} />
      </div>
    </header>
  );
}
