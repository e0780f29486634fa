import { Puzzle } from 'lucide-react';
import type { ReactNode } from 'react';
import { useTranslation } from 'react-i18next';
import { Tags } from '../../components/Badges.tsx';
import { Pending, Placeholder } from '../../components/Placeholder.tsx';
import { StateMark } from '../../components/StateMark.tsx';
import { Table } from '../../components/Table.tsx';
import { useWatch } from '../../connection/watch.ts';
import { say } from '../../language/say.ts';

export function ExtensionsTab(): ReactNode {
  const { t } = useTranslation();
  const { value: extensions, error } = useWatch('extensions.list', {});
  const columns = [
    { title: t('service.name') },
    { title: t('service.version'), snug: true },
    { title: t('service.state') },
    { title: t('extensions.provides') },
  ];
  return (
    <section className="panel sheet">
      {!extensions && <Pending error={error} />}
      {extensions?.length === 0 && (
        <Placeholder icon={Puzzle} title={t('extensions.none')} hint={t('extensions.noneHint')} />
      )}
      {extensions?.[0] && (
        <Table label={t('service.tabs.extensions')} columns={columns}>
          {extensions.map(
            ({
              name,
              version,
              description,
              state,
              reason,
              reasonPhrase,
              provides: { devices, tools, routes, panels },
            }) => (
              <tr key={name}>
                <th scope="row">
                  {name}
                  <p className="caption">{description}</p>
                </th>
                <td className="snug">{version}</td>
                <td>
                  <StateMark state={state === 'loaded' ? 'running' : 'failed'} />
                  <p>{say(reasonPhrase ?? reason)}</p>
                </td>
                <td>
                  <Tags
                    tags={[...devices, ...tools, ...routes, ...panels.map(({ title }) => title)]}
                  />
                </td>
              </tr>
            ),
          )}
        </Table>
      )}
    </section>
  );
}
