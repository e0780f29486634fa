import { type ReactNode, useState } from 'react';
import { Button } from 'react-aria-components';
import { useTranslation } from 'react-i18next';
import { useWatch } from '../../connection/watch.ts';
import { useFormat } from '../../language/format.ts';
import { say } from '../../language/say.ts';
import { type Opened, ResultDialog } from '../../results/ResultDialog.tsx';
import { ResultThumbnail } from '../../results/ResultImage.tsx';

const MOST = 8;

export function RejectStrip({ recipeId }: { recipeId: string | undefined }): ReactNode {
  const { t } = useTranslation();
  const format = useFormat();
  const { value, error } = useWatch('results.list', { recipeId, verdict: 'fail', limit: MOST });
  const rejects = value?.results ?? [];
  const [opened, open] = useState<Opened | null>(null);
  return (
    <section className="panel rejects" aria-label={t('run.rejects')}>
      {rejects.map((result) => (
        <Button
          key={result.id}
          className="reject"
          onPress={() => open({ id: result.id, among: rejects.map(({ id }) => id) })}
        >
          <ResultThumbnail result={result} />
          <span>
            <strong className="reject-fault">{say(result.faultPhrase ?? result.fault)}</strong>
            <span className="caption">{format.time(result.time)}</span>
          </span>
        </Button>
      ))}
      {rejects.length === 0 && (
        <p className="soft">{error?.message ?? (value && t('run.noRejects'))}</p>
      )}
      {opened && <ResultDialog opened={opened} onChange={open} />}
    </section>
  );
}
