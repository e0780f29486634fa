import { type ReactNode, useMemo, useRef } from 'react';
import { useTranslation } from 'react-i18next';
import UPlot from 'uplot';
import type { ResultFilter, Trend } from '../../../shared/contract/results.ts';
import { Select } from '../../components/Inputs.tsx';
import { Pending } from '../../components/Placeholder.tsx';
import { useWatch } from '../../connection/watch.ts';
import { useRemembered } from '../../frame/remembered.ts';
import { useFormat } from '../../language/format.ts';
import { say } from '../../language/say.ts';
import type { Opened } from '../../results/ResultDialog.tsx';
import { useReadings } from '../../results/readings.ts';
import { Chart, type Colour } from './Chart.tsx';
import { histogramOf, spanOf } from './histogram.ts';
import { NoResults } from './ResultList.tsx';

const LENGTHS = ['100', '500', '2000', '10000'] as const;
const BINS = 60;

interface Props {
  onOpen(opened: Opened): void;
}

export function TrendTab({ filter, onOpen }: Props & { filter: ResultFilter }): ReactNode {
  const { t } = useTranslation();
  const format = useFormat();
  const readings = useReadings();
  const [key, setKey] = useRemembered<string | undefined>('trend.key', undefined);
  const [length, setLength] = useRemembered<(typeof LENGTHS)[number]>('trend.length', '500');
  const { value, error } = useWatch('results.trend', { ...filter, key, limit: Number(length) });
  const recipes = useWatch('recipes.list', {}).value;
  // The lists stay while another measurement loads, and keep the keyboard's focus.
  const shown = useRef(value);
  shown.current = value ?? (error ? undefined : shown.current);
  const trend = shown.current;
  if (!trend) return <Pending error={error} />;
  const { available, points, mean, deviation, cpk } = trend;
  const { title = '', unit = '' } = available.find((column) => column.key === trend.key) ?? {};
  if (trend.key === null) return <NoResults />;
  const { min = null, max = null } = points.at(-1) ?? {};
  const labelOf = ({ recipeId, ...column }: Trend['available'][number]): string => {
    const label = column.unit ? `${say(column.title)} (${column.unit})` : say(column.title);
    if (filter.recipeId !== undefined) return label;
    return `${recipes?.find(({ id }) => id === recipeId)?.title ?? recipeId} › ${label}`;
  };
  const figures = [
    ['count', format.number(points.length)],
    ['mean', readings.value({ value: mean, unit })],
    [
      'deviation',
      deviation === null ? '–' : format.quantity(Number(deviation.toPrecision(3)), unit),
    ],
    ['limits', readings.limits({ min, max, unit }) || '–'],
    ['cpk', cpk === null ? '–' : format.number(cpk, 2)],
  ] as const;
  return (
    <div className="trend">
      <div className="row">
        <Select
          label={t('results.measurement')}
          value={trend.key}
          options={available.map((column) => [column.key, labelOf(column)])}
          onChange={setKey}
        />
        <Select
          label={t('results.length')}
          value={length}
          options={LENGTHS.map(
            (count) =>
              [count, t('results.newest', { total: format.number(Number(count)) })] as const,
          )}
          onChange={setLength}
        />
      </div>
      <dl className="trend-figures perishable">
        {figures.map(([name, figure]) => (
          <div key={name}>
            <dt className="overline">{t(`results.${name}`)}</dt>
            <dd>{figure}</dd>
          </div>
        ))}
      </dl>
      {points.length > 0 && <Charts title={say(title)} points={points} onOpen={onOpen} />}
    </div>
  );
}

function Charts({
  title,
  points,
  onOpen,
}: Props & { title: string; points: Trend['points'] }): ReactNode {
  const { t } = useTranslation();
  const format = useFormat();
  const now = useRef(points);
  now.current = points;
  const { course, histogram } = useMemo(() => {
    const outside = points.map(({ value, min, max }) =>
      value < (min ?? value) || value > (max ?? value) ? value : null,
    );
    const columns = (['value', 'min', 'max'] as const).map((name) =>
      points.map((point) => point[name]),
    );
    return {
      course: [points.map((_, at) => at), ...columns, outside] as UPlot.AlignedData,
      histogram: histogramOf(points, BINS),
    };
  }, [points]);
  const span = { time: false, range: () => spanOf(now.current) };
  const numbers = (_: UPlot, ticks: number[]): string[] => ticks.map((tick) => format.number(tick));
  const timeAt = (at: number): string => (now.current[at] ? format.time(now.current[at].time) : '');

  const courseOptions = (colour: Colour): Omit<UPlot.Options, 'width' | 'height'> => {
    const limit = {
      stroke: colour('--error'),
      dash: [6, 4],
      points: { show: false },
      paths: UPlot.paths.stepped?.({ align: 1 }),
    };
    return {
      scales: { x: { time: false }, y: span },
      axes: [
        { space: 90, values: (_, ticks) => ticks.map(timeAt) },
        { size: 64, values: numbers },
      ],
      series: [
        {},
        { stroke: colour('--accent'), width: 1.5 },
        limit,
        limit,
        {
          stroke: colour('--error'),
          paths: () => null,
          points: { show: true, size: 9, fill: colour('--error') },
        },
      ],
    };
  };
  const histogramOptions = (colour: Colour): Omit<UPlot.Options, 'width' | 'height'> => ({
    cursor: { show: false },
    scales: {
      x: { ...span, ori: 1, dir: 1 },
      y: { ori: 0, range: (_, _least, most) => [0, Math.max(2, most * 1.05)] },
    },
    axes: [
      { side: 3, size: 8, values: () => [] },
      { side: 2, incrs: [1, 2, 5, 10, 20, 50, 100, 200, 500, 1000, 2000, 5000], values: numbers },
    ],
    series: [
      {},
      {
        fill: colour('--accent'),
        width: 0,
        points: { show: false },
        paths: UPlot.paths.bars?.({ size: [0.9] }),
      },
    ],
  });
  const pick = (at: number): void =>
    onOpen({ id: points[at]?.id ?? 0, among: points.map(({ id }) => id).reverse() });
  return (
    <div className="charts">
      <Chart
        label={t('results.course', { title })}
        data={course}
        optionsOf={courseOptions}
        onPick={pick}
      />
      <Chart
        label={t('results.histogram', { title })}
        data={histogram}
        optionsOf={histogramOptions}
      />
    </div>
  );
}
