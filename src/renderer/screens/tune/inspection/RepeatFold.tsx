import { type ReactNode, useState } from 'react';
import { useTranslation } from 'react-i18next';
import { inverse, moved, UNMOVED } from '../../../../shared/poses.ts';
import { MOST_PLACES, type Repeat } from '../../../../shared/repeats.ts';
import { Segments } from '../../../components/Segments.tsx';
import { FieldRow } from '../../../form/FieldRow.tsx';
import { Fold } from './Fold.tsx';
import { firstRepeat, repeatOf } from './repeat-grips.ts';
import type { ToolProps } from './setup.ts';

const PATTERNS = ['once', 'grid', 'ring'] as const;

/** The grid or ring on which a tool is repeated. Its steps and its centre are dragged on the image. */
export function RepeatFold({ setup, tool }: ToolProps): ReactNode {
  const { t } = useTranslation();
  const repeat = repeatOf({ setup, tool });
  const set = (next: Repeat | undefined): void => setup.set(['tools', tool.id, 'repeat'], next);
  const choose = (pattern: (typeof PATTERNS)[number]): void => {
    const { width = 800, height = 600 } = setup.sample ?? {};
    const middle = moved({ x: width / 2, y: height / 2 }, inverse(tool.outcome?.pose ?? UNMOVED));
    set(pattern !== 'once' && tool.region ? firstRepeat(pattern, tool.region, middle) : undefined);
  };
  const count = (key: 'columns' | 'rows' | 'count', value: number, times = 1): ReactNode => (
    <Count
      title={t(`repeat.${key}`)}
      value={value}
      most={Math.floor(MOST_PLACES / times)}
      disabledBecause={setup.whyNot}
      onChange={(next) => repeat && set({ ...repeat, [key]: next })}
    />
  );
  const summary = (): string => {
    if (!repeat) return t('repeat.patterns.once');
    if (repeat.pattern === 'ring') return t('repeat.summaries.ring', { count: repeat.count });
    return t('repeat.summaries.grid', { columns: repeat.columns, rows: repeat.rows });
  };
  return (
    <Fold setup={setup} tool={tool} param="repeat" title={t('repeat.title')} summary={summary()}>
      <Segments
        label={t('repeat.title')}
        disabled={!setup.may || (!tool.region && !repeat)}
        value={repeat?.pattern ?? 'once'}
        options={PATTERNS.map((pattern) => [pattern, t(`repeat.patterns.${pattern}`)])}
        onChange={choose}
      />
      <p className="caption">
        {tool.region ? t(`repeat.hints.${repeat?.pattern ?? 'once'}`) : t('repeat.needsRegion')}
      </p>
      {repeat?.pattern === 'grid' && count('columns', repeat.columns, repeat.rows)}
      {repeat?.pattern === 'grid' && count('rows', repeat.rows, repeat.columns)}
      {repeat?.pattern === 'ring' && count('count', repeat.count)}
    </Fold>
  );
}

interface CountProps {
  title: string;
  value: number;
  most: number;
  disabledBecause: string | undefined;
  onChange(value: number): void;
}

function Count({ title, most, onChange, ...props }: CountProps): ReactNode {
  const [problem, setProblem] = useState<string | null>(null);
  return (
    <FieldRow
      {...props}
      field={{
        path: [],
        key: title,
        title,
        control: { kind: 'number', range: { min: 1, max: most, step: 1 }, slider: null },
        required: true,
        nullable: false,
        enclosing: [],
      }}
      problem={problem ?? undefined}
      onProblem={setProblem}
      onChange={(value) => {
        setProblem(null);
        if (typeof value === 'number') onChange(value);
      }}
    />
  );
}
