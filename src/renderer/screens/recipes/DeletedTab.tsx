import { t } from 'i18next';
import { Trash2, Undo2 } from 'lucide-react';
import type { ReactNode } from 'react';
import { useTranslation } from 'react-i18next';
import { Button } from '../../components/Button.tsx';
import { Pending, Placeholder } from '../../components/Placeholder.tsx';
import { Table } from '../../components/Table.tsx';
import { announce, announceFailure } from '../../components/Toasts.tsx';
import { callStation, useRefusal } from '../../connection/calls.ts';
import { useWatch } from '../../connection/watch.ts';
import { useFormat } from '../../language/format.ts';

export function bringBack(deletedId: number): void {
  callStation('recipes.undelete', { deletedId }).then(
    ({ title, number }) =>
      announce(
        number === null
          ? t('library.broughtBack', { title })
          : t('library.broughtBackAs', { title, number }),
      ),
    announceFailure,
  );
}

export function DeletedTab({ tabs }: { tabs: ReactNode }): ReactNode {
  const { t } = useTranslation();
  const format = useFormat();
  const refusal = useRefusal('recipes.undelete');
  const { value: deleted, error } = useWatch('recipes.deleted', {});
  const columns = [
    { title: t('recipes.title') },
    { title: t('library.deletedOn'), snug: true },
    { title: t('service.action'), hidden: true },
  ];
  return (
    <>
      {tabs}
      <div className="panel sheet">
        {!deleted && <Pending error={error} />}
        {deleted?.length === 0 && (
          <Placeholder
            icon={Trash2}
            title={t('library.noneDeleted')}
            hint={t('library.noneDeletedHint')}
          />
        )}
        {deleted && deleted.length > 0 && (
          <Table label={t('library.tabs.deleted')} columns={columns}>
            {deleted.map(({ deletedId, id, title, number, deleted: when, by }) => (
              <tr key={deletedId}>
                <th scope="row">
                  {title}
                  <p className="caption">
                    {number !== null && `${t('library.numbered', { number })} · `}
                    {id}
                  </p>
                </th>
                <td className="snug">
                  {format.dateTime(when)}
                  <p className="caption">{by}</p>
                </td>
                <td className="snug">
                  <Button
                    icon={Undo2}
                    aria-label={t('library.bringBackNamed', { title })}
                    disabledBecause={refusal}
                    onPress={() => bringBack(deletedId)}
                  >
                    {t('library.bringBack')}
                  </Button>
                </td>
              </tr>
            ))}
          </Table>
        )}
      </div>
    </>
  );
}
