import { Pause, SearchX } from 'lucide-react';
import { type ReactNode, useEffect, useState } from 'react';
import { useTranslation } from 'react-i18next';
import type { OutputOf } from '../../../shared/contract/index.ts';
import { type LogLine, logLevels } from '../../../shared/contract/service.ts';
import { valueAt } from '../../../shared/json.ts';
import { Button } from '../../components/Button.tsx';
import { SearchBox, Select } from '../../components/Inputs.tsx';
import { toneIcons } from '../../components/Note.tsx';
import { Pending, Placeholder } from '../../components/Placeholder.tsx';
import { Table } from '../../components/Table.tsx';
import { callStation } from '../../connection/calls.ts';
import type { Answer } from '../../connection/watch.ts';
import { useFormat } from '../../language/format.ts';

const REFRESH_MS = 2000;
const LIMITS = { usual: 200, most: 2000 };

export function LogTab(): ReactNode {
  const { t } = useTranslation();
  const [level, setLevel] = useState<LogLine['level']>('debug');
  const [search, setSearch] = useState('');
  const [limit, setLimit] = useState(LIMITS.usual);
  const [paused, setPaused] = useState(false);
  const [{ value, error }, setAnswer] = useState<Answer<OutputOf<'logs.list'>>>({});
  useEffect(() => {
    let current = true;
    let timer: ReturnType<typeof setTimeout> | undefined;
    const ask = async (): Promise<void> => {
      const answer = await callStation('logs.list', { level, search, limit }).then(
        (value) => ({ value }),
        (error) => ({ error }),
      );
      if (!current) return;
      setAnswer(answer);
      if (!paused) timer = setTimeout(ask, REFRESH_MS);
    };
    void ask();
    return () => {
      current = false;
      clearTimeout(timer);
    };
  }, [level, search, limit, paused]);

  const footer =
    value?.more &&
    (limit < LIMITS.most ? (
      <Button onPress={() => setLimit(LIMITS.most)}>{t('log.more')}</Button>
    ) : (
      t('log.narrow')
    ));
  const columns = [
    { title: t('audit.time'), snug: true },
    { title: t('log.level'), snug: true },
    { title: t('log.message') },
  ];
  return (
    <section className="panel sheet">
      <header className="sheet-heading filters">
        <SearchBox label={t('log.search')} value={search} onChange={setSearch} />
        <Select
          label={t('log.level')}
          value={level}
          options={logLevels.map((name) => [name, t(`log.from.${name}`)] as const)}
          onChange={(chosen) => setLevel(chosen)}
        />
        <Button icon={Pause} aria-pressed={paused} onPress={() => setPaused(!paused)}>
          {t('log.pause')}
        </Button>
      </header>
      {!value && <Pending error={error} />}
      {value?.lines.length === 0 && (
        <Placeholder icon={SearchX} title={t('service.noMatch')} hint={t('service.noMatchHint')} />
      )}
      {value?.lines[0] && (
        <Table label={t('service.tabs.log')} columns={columns} footer={footer}>
          {value.lines.map((line, place) => (
            <Row key={place} line={line} />
          ))}
        </Table>
      )}
    </section>
  );
}

function Row({ line: { time, level, message, details } }: { line: LogLine }): ReactNode {
  const { t } = useTranslation();
  const format = useFormat();
  const tone = level === 'warn' ? 'warning' : level;
  const Icon = tone === 'warning' || tone === 'error' ? toneIcons[tone] : undefined;
  const facts = Object.entries(details).map(([name, value]) => {
    const shown = valueAt(value, ['stack']) ?? value;
    return `${name}: ${typeof shown === 'string' ? shown : JSON.stringify(shown)}`;
  });
  return (
    <tr>
      <td className="snug">{format.dateTime(time)}</td>
      <td className="snug">
        <span className="with-marks log-level" data-level={level}>
          {Icon && <Icon />} {t(`log.levels.${level}`)}
        </span>
      </td>
      <td>
        {message}
        {facts.length > 0 && <p className="code soft">{facts.join('  ')}</p>}
      </td>
    </tr>
  );
}
