import { Download, FileText, X } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { useTranslation } from 'react-i18next';
import type { ResultFilter } from '../../../shared/contract/results.ts';
import type { StationStatus } from '../../../shared/contract/status.ts';
import { Button } from '../../components/Button.tsx';
import { Tabs } from '../../components/Tabs.tsx';
import { useRefusal } from '../../connection/calls.ts';
import { goTo, useChosenItem } from '../../frame/navigation.ts';
import { useRemembered } from '../../frame/remembered.ts';
import { say } from '../../language/say.ts';
import { PeriodReport } from '../../pages/ReportDialog.tsx';
import { type Opened, ResultDialog } from '../../results/ResultDialog.tsx';
import { CsvDialog } from './CsvDialog.tsx';
import { Filters } from './Filters.tsx';
import { type Fault, Ranking } from './Ranking.tsx';
import { ResultList } from './ResultList.tsx';
import { TrendTab } from './TrendTab.tsx';
import './results-screen.css';

const TABS = ['list', 'trend', 'reasons'] as const;

export function ResultsScreen({ status }: { status: StationStatus }): ReactNode {
  const { t } = useTranslation();
  const item = useChosenItem();
  const [lastTab, setLastTab] = useRemembered<(typeof TABS)[number]>('results.tab', 'list');
  const tab = TABS.find((name) => name === item) ?? lastTab;
  if (tab !== lastTab) setLastTab(tab);
  const exportRefusal = useRefusal('results.export');
  const [fault, setFault] = useRemembered<Fault | undefined>('results.fault', undefined);
  const [chosen, setChosen] = useRemembered<ResultFilter>('results.filter', {
    recipeId: status.activeRecipe?.id,
  });
  const [opened, open] = useState<Opened | null>(null);
  const [exporting, setExporting] = useState(false);
  const [reporting, setReporting] = useState(false);
  const filter = { ...chosen, faultId: fault?.faultId };
  const narrow = (change: ResultFilter): void => setChosen({ ...chosen, ...change });
  const showFault = (ranked: Fault): void => {
    setFault(ranked);
    // The fault is remembered with the recipe that it was ranked for.
    setChosen(chosen);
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
          {fault && (
            <Button
              icon={X}
              aria-label={t('results.anyFault', { fault: say(fault.faultPhrase) })}
              onPress={() => setFault(undefined)}
            >
              {say(fault.faultPhrase)}
            </Button>
          )}
        </span>
        <Button icon={FileText} onPress={() => setReporting(true)}>
          {t('reports.period')}
        </Button>
        <Button icon={Download} disabledBecause={exportRefusal} onPress={() => setExporting(true)}>
          {t('results.export')}
        </Button>
      </div>
      <section className="panel sheet">
        <Filters filter={filter} onChange={narrow} />
        {tab === 'list' && (
          <ResultList key={JSON.stringify(filter)} filter={filter} onOpen={open} />
        )}
        {tab === 'trend' && <TrendTab filter={filter} onOpen={open} />}
        {tab === 'reasons' && <Ranking filter={filter} onChoose={showFault} />}
      </section>
      {opened && <ResultDialog opened={opened} onChange={open} />}
      {reporting && <PeriodReport shown={filter} onClose={() => setReporting(false)} />}
      {exporting && <CsvDialog filter={filter} onClose={() => setExporting(false)} />}
    </>
  );
}
