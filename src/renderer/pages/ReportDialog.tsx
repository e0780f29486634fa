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
import { keyOfPeriod, usePeriodChoices } from '../results/periods.ts';
import { RecipeChoice } from '../results/RecipeChoice.tsx';
import { LISTED, useListedTimes } from './listed-times.ts';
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
  const lack = !value && t('reports.notMade');
  const saveHtml = (): void => download(fileName, new Blob([html], { type: 'text/html' }));
  const actions = (
    <>
      <Button icon={Download} disabledBecause={lack} onPress={saveHtml}>
        {t('reports.saveHtml')}
      </Button>
      {canMakePdf && (
        <Button icon={FileDown} disabledBecause={lack} isPending={pdf.busy} onPress={pdf.run}>
          {t('reports.savePdf')}
        </Button>
      )}
      <Button
        look="primary"
        icon={Printer}
        disabledBecause={lack}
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

/** It begins with all filters of the list. A list that is not narrowed gives the running shift or batch. */
export function PeriodReport({ shown, onClose }: PeriodProps): ReactNode {
  const { t, i18n } = useTranslation();
  const { verdict, faultId, code, text, from, to } = shown;
  const periods = usePeriodChoices(shown);
  const isSearch = [verdict, faultId, code, text].some((value) => value !== undefined);
  const needsOwnTimes = Boolean(from ?? to) || (isSearch && !keyOfPeriod(shown));
  const listed = useListedTimes(needsOwnTimes ? shown : null);
  const choices = listed ? [listed, ...periods] : periods;
  const [key, choose] = useState(needsOwnTimes ? LISTED : keyOfPeriod(shown));
  const [inspection, setInspection] = useState(shown.inspection);
  const [recipeId, setRecipeId] = useState(shown.recipeId);
  const period = key ? choices.find((choice) => choice.key === key) : choices[0];
  const narrowing = { recipeId, inspection, verdict, faultId, code, text };
  const answer = useWatch(
    'reports.period',
    period ? { ...period.filter, ...narrowing, lang: i18n.language } : null,
  );
  const chooseRecipe = (id: string | undefined): void => {
    setRecipeId(id);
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
        <RecipeChoice value={recipeId} onChange={chooseRecipe} />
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
