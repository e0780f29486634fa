import { History } from 'lucide-react';
import type { ReactNode } from 'react';
import { useTranslation } from 'react-i18next';
import { Pending, Placeholder } from '../../components/Placeholder.tsx';
import { usePages } from '../../components/pages.tsx';
import { Table } from '../../components/Table.tsx';
import { useWatch } from '../../connection/watch.ts';
import { useFormat } from '../../language/format.ts';
import { say } from '../../language/say.ts';

const PAGE = 100;

export function AlarmHistory(): ReactNode {
  const { t } = useTranslation();
  const format = useFormat();
  const pages = usePages<number>();
  const { value: events, error } = useWatch('alarms.history', {
    before: pages.before,
    limit: PAGE + 1,
  });
  if (!events) return <Pending error={error} />;
  if (events.length === 0) return <Placeholder icon={History} title={t('alarms.noHistory')} />;
  const columns = [
    { title: t('audit.time'), snug: true },
    { title: t('alarms.event'), snug: true },
    { title: t('alarms.priority'), snug: true },
    { title: t('alarms.alarm') },
  ];
  return (
    <Table
      label={t('alarms.tabs.history')}
      columns={columns}
      footer={pages.buttons(events[PAGE] && events[PAGE - 1]?.id)}
    >
      {events
        .slice(0, PAGE)
        .map(({ id, time, event, user, priority, source, message, messagePhrase }) => (
          <tr key={id}>
            <td className="snug">{format.dateTime(time)}</td>
            <td className="snug">
              {t(`alarms.events.${event}`)} <span className="soft">{user}</span>
            </td>
            <td className="snug">{t(`alarms.priorities.${priority}`)}</td>
            <td>
              <strong>{source ?? t('alarms.station')}</strong> {say(messagePhrase ?? message)}
            </td>
          </tr>
        ))}
    </Table>
  );
}
