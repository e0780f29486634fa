import { GitCompareArrows, Network } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { useTranslation } from 'react-i18next';
import type { OutputOf } from '../../../../shared/contract/index.ts';
import type { FleetRecipe } from '../../../../shared/contract/links.ts';
import { Button } from '../../../components/Button.tsx';
import { Dialog } from '../../../components/Dialog.tsx';
import { Pending, Placeholder } from '../../../components/Placeholder.tsx';
import { Table } from '../../../components/Table.tsx';
import { useWatch } from '../../../connection/watch.ts';
import { useFormat } from '../../../language/format.ts';
import { useValueText } from '../../../language/values.ts';
import { fleetRows } from './fleet-rows.ts';

type Station = OutputOf<'fleet.list'>[number];

function differingIn(stations: Station[]): FleetRecipe[] {
  const [first, differing] = [new Map<string, FleetRecipe>(), new Set<FleetRecipe>()];
  for (const recipe of stations.flatMap(({ recipes }) => recipes)) {
    const other = first.get(recipe.id) ?? recipe;
    first.set(recipe.id, other);
    if (other.fingerprint !== recipe.fingerprint) differing.add(other);
  }
  return [...differing];
}

export function FleetTab(): ReactNode {
  const { t } = useTranslation();
  const { value: stations, error } = useWatch('fleet.list', {});
  const [compared, compare] = useState<FleetRecipe | null>(null);
  if (!stations?.length) {
    const title = t(error ? 'fleet.unavailable' : 'fleet.none');
    return (
      <section className="panel sheet">
        {stations || error ? (
          <Placeholder icon={Network} title={title} hint={error?.message} />
        ) : (
          <Pending />
        )}
      </section>
    );
  }
  const differing = differingIn(stations);
  const columns = [
    { title: t('fleet.station') },
    { title: t('service.state'), snug: true },
    { title: t('service.recipe') },
    { title: t('run.yield'), snug: true },
    { title: t('fleet.alarms') },
  ];
  return (
    <section className="panel sheet">
      <Table label={t('service.tabs.fleet')} columns={columns}>
        {stations.map((station) => (
          <StationRow key={station.name} station={station} />
        ))}
      </Table>
      <footer className="fleet-differences">
        <p className="soft">{t(differing.length > 0 ? 'fleet.differing' : 'fleet.same')}</p>
        {differing.map((recipe) => (
          <Button key={recipe.id} icon={GitCompareArrows} onPress={() => compare(recipe)}>
            {recipe.title}
          </Button>
        ))}
      </footer>
      {compared && <Comparison recipe={compared} onClose={() => compare(null)} />}
    </section>
  );
}

function StationRow({ station }: { station: Station }): ReactNode {
  const { t } = useTranslation();
  const format = useFormat();
  const {
    name,
    online,
    state = 'unknown',
    paused,
    recipe,
    recipeTitle,
    revision,
    draft,
    total,
    passed = 0,
    alarms,
    topAlarm,
  } = station;
  const stateText = paused ? t('fleet.paused') : t(`states.${state}`, { defaultValue: state });
  return (
    <tr className="perishable">
      <th scope="row">{name}</th>
      <td className="snug">
        <span className={online && state !== 'degraded' ? undefined : 'problem'}>
          {online ? stateText : t('fleet.offline')}
        </span>
      </td>
      <td>
        {recipeTitle ?? recipe}
        {revision !== undefined && (
          <p className="caption">
            {[t('recipes.revision', { revision }), draft && t('recipes.draft')]
              .filter(Boolean)
              .join(' · ')}
          </p>
        )}
      </td>
      <td className="snug">
        {total ? `${format.number(Math.floor((1000 * passed) / total) / 10, 1)} %` : '–'}
        {total ? (
          <p className="caption">{`${format.number(passed)} / ${format.number(total)}`}</p>
        ) : null}
      </td>
      <td>
        {alarms ? (
          <p className="problem">
            {[topAlarm, alarms > 1 && t('bar.moreAlarms', { count: alarms - 1 })]
              .filter(Boolean)
              .join(' ')}
          </p>
        ) : (
          '–'
        )}
      </td>
    </tr>
  );
}

function Comparison({
  recipe: { id, title },
  onClose,
}: {
  recipe: FleetRecipe;
  onClose(): void;
}): ReactNode {
  const { t } = useTranslation();
  const { value, error } = useWatch('fleet.compare', { id });
  const devices = useWatch('recipes.get', { id }).value?.committedDevices ?? [];
  const types = useWatch('devices.types', {}).value ?? [];
  const valueText = useValueText();
  return (
    <Dialog title={t('fleet.differences', { title })} size="widest" onClose={onClose}>
      {value ? (
        <Table
          label={t('fleet.differences', { title })}
          columns={[t('fleet.field'), ...value.stations].map((heading) => ({ title: heading }))}
        >
          {fleetRows(value.fields, devices, types).map(({ title: field, unit, values }, row) => (
            <tr key={row}>
              <th scope="row">{field}</th>
              {values.map((own, at) => (
                <td key={value.stations[at]} className={own === null ? 'soft' : undefined}>
                  {valueText(own, undefined, unit) ?? t('field.unset')}
                </td>
              ))}
            </tr>
          ))}
        </Table>
      ) : (
        <Pending error={error} />
      )}
    </Dialog>
  );
}
