import { ArrowRight, Ban, Download, OctagonAlert, SearchX } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { useTranslation } from 'react-i18next';
import { auditFields, shownAction } from '../../../shared/audit-words.ts';
import type { AuditChange, AuditEntry, AuditFilter } from '../../../shared/contract/audit.ts';
import { useAction } from '../../components/action.ts';
import { Button } from '../../components/Button.tsx';
import { DayRange } from '../../components/DayRange.tsx';
import { download, fileTime } from '../../components/download.ts';
import { SearchBox, Select } from '../../components/Inputs.tsx';
import { Pending, Placeholder } from '../../components/Placeholder.tsx';
import { usePages } from '../../components/pages.tsx';
import { Table } from '../../components/Table.tsx';
import { announceFailure } from '../../components/Toasts.tsx';
import { callStation } from '../../connection/calls.ts';
import { useWatch } from '../../connection/watch.ts';
import { useFormat } from '../../language/format.ts';
import { say } from '../../language/say.ts';
import { useValueText } from '../../language/values.ts';

const OUTCOMES = ['any', 'done', 'refused', 'failed'] as const;

export function AuditTab(): ReactNode {
  const { t, i18n } = useTranslation();
  const [chosen, setChosen] = useState<AuditFilter>({ search: '' });
  const filter = { ...chosen, language: i18n.language };
  const pages = usePages<number>();
  const { value, error } = useWatch('audit.list', { ...filter, before: pages.before });
  const narrow = (change: Partial<AuditFilter>): void => {
    setChosen({ ...chosen, ...change });
    pages.restart();
  };
  const save = useAction(() =>
    callStation('audit.export', filter).then(
      (csv) => download(`audit_${fileTime(Date.now())}.csv`, new Blob([csv], { type: 'text/csv' })),
      announceFailure,
    ),
  );

  const last = value?.entries.at(-1);
  const columns = [
    { title: t('audit.time'), snug: true },
    { title: t('audit.who') },
    { title: t('audit.what') },
    { title: t('audit.changes') },
  ];
  return (
    <section className="panel sheet">
      <header className="sheet-heading filters">
        <SearchBox
          label={t('audit.search')}
          value={filter.search}
          onChange={(search) => narrow({ search })}
        />
        <Select
          label={t('audit.outcome')}
          value={filter.outcome ?? 'any'}
          options={OUTCOMES.map((name) => [name, t(`audit.outcomes.${name}`)] as const)}
          onChange={(outcome) => narrow({ outcome: outcome === 'any' ? undefined : outcome })}
        />
        <DayRange onChange={narrow} />
        <Button icon={Download} isPending={save.busy} onPress={save.run}>
          {t('audit.export')}
        </Button>
      </header>
      {!value && <Pending error={error} />}
      {value && !last && (
        <Placeholder icon={SearchX} title={t('audit.none')} hint={t('audit.noneHint')} />
      )}
      {last && (
        <Table
          label={t('service.tabs.audit')}
          columns={columns}
          footer={pages.buttons(value?.more ? last.id : null)}
        >
          {value?.entries.map((entry) => (
            <Row key={entry.id} entry={entry} />
          ))}
        </Table>
      )}
    </section>
  );
}

function Row({ entry }: { entry: AuditEntry }): ReactNode {
  const { t } = useTranslation();
  const format = useFormat();
  const { time, user, role, via, address, action, target, changes, outcome, message } = entry;
  // An extension's actions and transports have no words of ours, and go by their own names.
  const word = (key: string, otherwise: string): string => t(key, { defaultValue: otherwise });
  const origin = [role && word(`roles.${role}`, role), address ?? word(`audit.via.${via}`, via)];
  return (
    <tr className="audit-row">
      <td className="snug">{format.dateTime(time)}</td>
      <td>
        {user ?? t(via === 'station' ? 'app.name' : 'bar.signedOut')}
        <p className="caption">{origin.filter(Boolean).join(' · ')}</p>
      </td>
      <td>
        <strong title={action}>{word(`actions.${shownAction(entry)}`, action)}</strong>
        <p className="caption">{target}</p>
      </td>
      <td>
        {outcome !== 'done' && (
          <p className="problem with-marks">
            {outcome === 'refused' ? <Ban /> : <OctagonAlert />} {t(`audit.outcomes.${outcome}`)}
          </p>
        )}
        {changes.map((change, at) => (
          <Change key={at} change={change} />
        ))}
        {message && <p className="caption">{say(entry.messagePhrase ?? message)}</p>}
      </td>
    </tr>
  );
}

function Change({ change }: { change: AuditChange }): ReactNode {
  const { t } = useTranslation();
  const valueText = useValueText();
  const { field, label, summary, oldLabel, newLabel, unit } = change;
  if (summary) return <p>{say(summary)}</p>;
  const known = Object.hasOwn(auditFields, field) && (field as keyof typeof auditFields);
  return (
    <p className="with-marks">
      <span className="soft">{say(label) ?? (known ? t(`audit.fields.${known}`) : field)}</span>{' '}
      {valueText(change.old, oldLabel, unit) ?? t('field.unset')}{' '}
      <ArrowRight aria-label={t('audit.became')} />{' '}
      <strong>{valueText(change.new, newLabel, unit) ?? t('field.unset')}</strong>
    </p>
  );
}
