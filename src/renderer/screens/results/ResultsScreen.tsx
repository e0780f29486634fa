import { Download, FileText, X } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { useTranslation } from 'react-i18next';
import type { ResultFilter } from '../../../shared/contract/results.ts';
import type { StationStatus } from '../../../shared/contract/status.ts';
import { Button } from '../../components/Button.tsx';
import { DayRange } from '../../components/DayRange.tsx';
import { SearchBox, Select } from '../../components/Inputs.tsx';
import { Tabs } from '../../components/Tabs.tsx';
import { useMay } from '../../connection/calls.ts';
import { useWatch } from '../../connection/watch.ts';
import { goTo, useChosenItem } from '../../frame/navigation.ts';
import { say } from '../../language/say.ts';
import { PeriodReport } from '../../pages/ReportDialog.tsx';
import { type Opened, ResultDialog } from '../../results/ResultDialog.tsx';
import { CsvDialog } from './CsvDialog.tsx';
import { Ranking } from './Ranking.tsx';
import { ResultList } from './ResultList.tsx';
import { TrendTab } from './TrendTab.tsx';
import './results-screen.css';

const TABS = ['list', 'trend', 'reasons'] as const;
const VERDICTS = ['any', 'pass', 'fail'] as const;

export function ResultsScreen({ status }: { status: StationStatus }): ReactNode {
  const { t } = useTranslation();
  const item = useChosenItem();
  const tab = TABS.find((name) => name === item) ?? 'list';
  const recipes = useWatch('recipes.list', {}).value ?? [];
  const mayExport = useMay('results.export');
  const [filter, setFilter] = useState<ResultFilter>({ recipeId: status.activeRecipe?.id });
  const [opened, open] = useState<Opened | null>(null);
  const [exporting, setExporting] = useState(false);
  const [reporting, setReporting] = useState(false);
  const narrow = (change: ResultFilter): void => setFilter({ ...filter, ...change });
  const showFault = (fault: string): void => {
    narrow({ fault });
    goTo('results', 'list');
  };

  return (
    <>
      <div className="row">
        <Tabs
          screen="results"
          label={t('results.parts')}
          tabs={TABS.map((name) => [name, t(`results.tabs.${name}`)])}
          chosen={tab}
        />
        <span className="spread results-fault">
          {filter.fault && (
            <Button
              icon={X}
              aria-label={t('results.anyFault', { fault: say(filter.fault) })}
              onPress={() => narrow({ fault: undefined })}
            >
              {say(filter.fault)}
            </Button>
          )}
        </span>
        <Button icon={FileText} onPress={() => setReporting(true)}>
          {t('reports.period')}
        </Button>
        <Button icon={Download} isDisabled={!mayExport} onPress={() => setExporting(true)}>
          {t('results.export')}
        </Button>
      </div>
      <section className="panel sheet">
        <header className="sheet-heading filters">
          <Select
            label={t('results.recipe')}
            value={filter.recipeId ?? ''}
            options={[
              ['', t('results.allRecipes')],
              ...recipes.map(({ id, title }) => [id, title] as const),
            ]}
            onChange={(id) => narrow({ recipeId: id || undefined })}
          />
          <Select
            label={t('run.verdict')}
            value={filter.verdict ?? 'any'}
            options={VERDICTS.map((name) => [name, t(`results.${name}`)] as const)}
            onChange={(verdict) => narrow({ verdict: verdict === 'any' ? undefined : verdict })}
          />
          <SearchBox
            label={t('results.code')}
            maxLength={200}
            value={filter.code ?? ''}
            onChange={(code) => narrow({ code: code || undefined })}
          />
          <DayRange onChange={narrow} />
        </header>
        {tab === 'list' && (
          <ResultList key={JSON.stringify(filter)} filter={filter} onOpen={open} />
        )}
        {tab === 'trend' && <TrendTab filter={filter} onOpen={open} />}
        {tab === 'reasons' && <Ranking filter={filter} onChoose={showFault} />}
      </section>
      {opened && <ResultDialog opened={opened} onChange={open} />}
      {reporting && <PeriodReport days={filter} onClose={() => setReporting(false)} />}
      {exporting && <CsvDialog filter={filter} onClose={() => setExporting(false)} />}
    </>
  );
}
