import { type ReactNode, useEffect, useState } from 'react';
import { useTranslation } from 'react-i18next';
import type { ImportPreview } from '../../../../shared/contract/exchange.ts';
import { Button } from '../../../components/Button.tsx';
import { Confirm, Dialog } from '../../../components/Dialog.tsx';
import { type Step, useLongWork } from '../../../components/Progress.tsx';
import { announce } from '../../../components/Toasts.tsx';
import { useUpload } from '../../../components/upload.ts';
import { callStation } from '../../../connection/calls.ts';
import { followJob } from '../../../connection/transfers.ts';
import { useKnownCheck } from '../../tune/inspection/KnownCheck.tsx';
import { type Choices, NO_CHOICES, settle } from './choices.ts';
import { Preview } from './Preview.tsx';

export function ImportDialog({ file, onClose }: { file: File; onClose(): void }): ReactNode {
  const { t } = useTranslation();
  const work = useLongWork();
  const known = useKnownCheck();
  const uploaded = useUpload(file);
  const [preview, setPreview] = useState<ImportPreview | null>(null);
  const [choices, setChoices] = useState<Choices>(NO_CHOICES);
  const [asking, setAsking] = useState(false);

  const check = (): void =>
    work.start(async (step: Step) => {
      setPreview(null);
      const upload = await uploaded(step);
      setPreview(
        await followJob(step(t('exchange.checking')), (job) =>
          callStation('imports.preview', { upload, job }),
        ),
      );
    });
  useEffect(check, []);

  const settled = preview && settle(preview, choices);
  const apply = (replaceActive: boolean): void =>
    work.start(async (step) => {
      const input = {
        upload: await uploaded(step),
        basis: preview?.basis,
        recipes: settled?.recipes,
        variables: settled?.variables,
        replaceActive,
      };
      if (!(await known.passes({ kind: 'import', ...input }))) return;
      const { recipes } = await followJob(step(t('exchange.importing')), (job) =>
        callStation('imports.apply', { ...input, job }),
      );
      announce(
        t('exchange.imported', {
          count: recipes.filter(({ outcome }) => outcome !== 'skipped').length,
        }),
      );
      onClose();
    });
  const unsettled = settled && settled.open > 0 && t('exchange.choose', { count: settled.open });
  const obstacle = settled
    ? unsettled || (!settled.changes && t('exchange.nothing'))
    : t('exchange.unchecked');
  const actions = (
    <>
      <p className="spread soft" role="status">
        {settled && obstacle}
      </p>
      {(work.failed || !preview) && !work.busy && (
        <Button onPress={check}>{t('exchange.again')}</Button>
      )}
      <Button
        look="primary"
        disabledBecause={obstacle}
        isPending={work.busy}
        onPress={() => (settled?.active ? setAsking(true) : apply(false))}
      >
        {t('exchange.import')}
      </Button>
    </>
  );
  return (
    <Dialog
      title={t('exchange.importTitle', { name: file.name })}
      size="widest"
      firm
      actions={actions}
      onClose={onClose}
    >
      {known.busy ? known.status : work.status}
      {preview && (
        <Preview preview={preview} choices={choices} disabled={work.busy} onChange={setChoices} />
      )}
      {asking && (
        <Confirm
          title={t('exchange.activeTitle')}
          verb={t('exchange.choices.replace')}
          onConfirm={async () => apply(true)}
          onClose={() => setAsking(false)}
        >
          {t('exchange.activeHint', { title: settled?.active ?? '' })}
        </Confirm>
      )}
    </Dialog>
  );
}
