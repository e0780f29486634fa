import { Download, FileDown, Printer } from 'lucide-react';
import { type ReactNode, useRef, useState } from 'react';
import { useTranslation } from 'react-i18next';
import type { Report } from '../../shared/contract/pages.ts';
import type { ResultFilter } from '../../shared/contract/results.ts';
import { useAction } from '../components/action.ts';
import { Button } from '../components/Button.tsx';
import { Dialog } from '../components/Dialog.tsx';
import { download } from '../components/download.ts';
import { Select } from '../components/Inputs.tsx';
import { Pending } from '../components/Placeholder.tsx';
import { Sandbox, type SandboxHandle } from '../components/Sandbox.tsx';
import { announceFailure } from '../components/Toasts.tsx';
import { type Answer, useWatch } from '../connection/watch.ts';
import { InspectionChoice } from '../results/InspectionChoice.tsx';
import { keyOfPeriod, usePeriodChoices, usePeriodTitle } from '../results/periods.ts';
import { canMakePdf, makePdf } from './pdf.ts';
import './pages.css';

interface Props {
  title: string;
  answer: Answer<Report>;
  onClose(): void;
  children?: ReactNode;
}

function ReportDialog({ title, answer: { value, error }, onClose, children }: Props): ReactNode {
  const { t } = useTranslation();
  const frame = useRef<SandboxHandle>(null);
  const { fileName = '', html = '' } = value ?? {};
  const pdf = useAction(() =>
    makePdf(html).then((file) => download(fileName.replace(/html$/, 'pdf'), file), announceFailure),
  );
  const saveHtml = (): void => download(fileName, new Blob([html], { type: 'text/html' }));
  const actions = (
    <>
      <Button icon={Download} isDisabled={!value} onPress={saveHtml}>
        {t('reports.saveHtml')}
      </Button>
      {canMakePdf && (
        <Button icon={FileDown} isDisabled={!value} isPending={pdf.busy} onPress={pdf.run}>
          {t('reports.savePdf')}
        </Button>
      )}
      <Button
        look="primary"
        icon={Printer}
        isDisabled={!value}
        onPress={() => frame.current?.send({ op: 'print' })}
      >
        {t('reports.print')}
      </Button>
    </>
  );
  return (
    <Dialog title={title} size="full" actions={actions} onClose={onClose}>
      {children}
      <div className="panel sheet">
        {value ? (
          <Sandbox ref={frame} title={title} html={html} onMessage={() => undefined} />
        ) : (
          <Pending error={error} />
        )}
      </div>
    </Dialog>
  );
}

interface PeriodProps {
  /** What the Results screen is narrowed to. */
  shown: ResultFilter;
  onClose(): void;
}

export function PeriodReport({ shown, onClose }: PeriodProps): ReactNode {
  const { t, i18n } = useTranslation();
  const titleOf = usePeriodTitle();
  const periods = usePeriodChoices();
  const recipes = useWatch('recipes.list', {}).value ?? [];
  const { from, to } = shown;
  const days = from
    ? [{ key: 'days', title: titleOf({ from, to: to ?? null, batch: null }), filter: { from, to } }]
    : [];
  const choices = [...days, ...periods];
  const [key, choose] = useState(keyOfPeriod(shown));
  const [inspection, setInspection] = useState(shown.inspection);
  const [recipeId, setRecipeId] = useState(inspection && shown.recipeId);
  const period = choices.find((choice) => choice.key === key) ?? choices[0];
  const answer = useWatch(
    'reports.period',
    period ? { ...period.filter, recipeId, inspection, lang: i18n.language } : null,
  );
  const chooseRecipe = (id: string): void => {
    setRecipeId(id || undefined);
    setInspection(undefined);
  };
  return (
    <ReportDialog title={t('reports.period')} answer={answer} onClose={onClose}>
      <div className="row report-choices">
        <Select
          label={t('reports.choosePeriod')}
          value={period?.key ?? ''}
          options={choices.map((choice) => [choice.key, choice.title] as const)}
          onChange={choose}
        />
        <Select
          label={t('results.recipe')}
          value={recipeId ?? ''}
          options={[
            ['', t('results.allRecipes')],
            ...recipes.map(({ id, title }) => [id, title] as const),
          ]}
          onChange={chooseRecipe}
        />
        <InspectionChoice recipeId={recipeId} value={inspection} onChange={setInspection} />
      </div>
    </ReportDialog>
  );
}

export function RecipeSheet({ id, onClose }: { id: string; onClose(): void }): ReactNode {
  const { t, i18n } = useTranslation();
  const answer = useWatch('reports.recipe', { id, lang: i18n.language });
  return <ReportDialog title={t('reports.sheet')} answer={answer} onClose={onClose} />;
}
