import { ChevronRight, Image, SearchX } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { useTranslation } from 'react-i18next';
import type { ResultFilter, ResultRow } from '../../../shared/contract/results.ts';
import { IconButton } from '../../components/Button.tsx';
import { Pending, Placeholder } from '../../components/Placeholder.tsx';
import { usePages } from '../../components/pages.tsx';
import { Table } from '../../components/Table.tsx';
import { useWatch } from '../../connection/watch.ts';
import { useFormat } from '../../language/format.ts';
import type { Opened } from '../../results/ResultDialog.tsx';
import { useRevisionName } from '../../results/recipe-names.ts';
import { Verdict } from '../../results/Verdict.tsx';

export function NoResults(): ReactNode {
  const { t } = useTranslation();
  return <Placeholder icon={SearchX} title={t('results.none')} hint={t('results.noneHint')} />;
}

export function ResultList({
  filter,
  onOpen,
}: {
  filter: ResultFilter;
  onOpen(opened: Opened): void;
}): ReactNode {
  const { t } = useTranslation();
  const format = useFormat();
  const revisionName = useRevisionName();
  const pages = usePages<string>();
  const { value, error } = useWatch('results.list', { ...filter, before: pages.before });
  /** New results would push a row away from under the pointer. */
  const [aimedAt, setAimedAt] = useState<ResultRow[] | null>(null);
  if (!value) return <Pending error={error} />;
  if (value.results.length === 0 && !pages.before) return <NoResults />;
  const rows = aimedAt ?? value.results;
  const hasTexts = rows.some((row) => textsIn(row));
  const areAllCodes = rows.every((row) => textsIn(row) === (row.code ?? ''));
  const hasBatches = rows.some(({ batch }) => batch);
  const columns = [
    { title: t('results.time'), snug: true },
    { title: t('run.verdict') },
    ...(hasTexts ? [{ title: t(areAllCodes ? 'results.code' : 'results.codeOrText') }] : []),
    ...(hasBatches ? [{ title: t('results.batch') }] : []),
    { title: t('results.recipe') },
    { title: t('results.cycle'), snug: true },
    { title: t('results.open'), hidden: true },
  ];
  return (
    <Table
      key={pages.before}
      label={t('screens.results')}
      columns={columns}
      footer={pages.buttons(value.next)}
    >
      {rows.map((row) => {
        const { id } = row;
        const open = (): void => onOpen({ id, among: rows.map((other) => other.id) });
        return (
          <tr
            key={id}
            className="result-row"
            onClick={open}
            onPointerEnter={() => setAimedAt(rows)}
            onPointerLeave={() => setAimedAt(null)}
          >
            <NarrowCell className="result-time" text={format.dateTime(row.time)} />
            <td className="result-reason">
              <Verdict pass={row.pass} reason={row.reasonPhrase ?? row.reason} />
              {!row.pass && row.inspections.length > 1 && (
                <span className="caption">{rejectingIn(row)}</span>
              )}
            </td>
            {hasTexts && <NarrowCell className="code" text={textsIn(row).slice(0, 80)} />}
            {hasBatches && <NarrowCell text={row.batch} />}
            <NarrowCell className="result-recipe" text={revisionName(row)} />
            <td className="snug figure">{format.quantity(Math.round(row.cycleMs), 'ms')}</td>
            <td className="snug">
              <IconButton
                icon={row.hasImage ? Image : ChevronRight}
                label={t('results.one', { id })}
                onPress={open}
              />
            </td>
          </tr>
        );
      })}
    </Table>
  );
}

/** A cell of bounded width, which leaves the rest to the reason. */
function NarrowCell({
  text,
  className,
}: {
  text: string | null | undefined;
  className?: string;
}): ReactNode {
  return (
    <td className={className} title={text ?? undefined}>
      <div className="result-narrow">{text}</div>
    </td>
  );
}

/** All that was read on a part, on one line. */
function textsIn({ texts = [], code }: ResultRow): string {
  const distinct = new Set(texts.map(({ text }) => text));
  return [...distinct].join(' · ') || (code ?? '');
}

/** The inspections that have rejected a part. */
function rejectingIn({ inspections }: ResultRow): string {
  return inspections.flatMap(({ pass, inspection }) => (pass ? [] : inspection)).join(', ');
}
