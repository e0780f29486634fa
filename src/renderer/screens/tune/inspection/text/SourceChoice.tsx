import type { ReactNode } from 'react';
import { useTranslation } from 'react-i18next';
import { Button } from '../../../../components/Button.tsx';
import type { ToolProps } from '../setup.ts';
import { paramsUnusedBy, SOURCES, type Source, sourceOf, withSource } from './sources.ts';

/** Where the expected text comes from. */
export function SourceChoice({ setup, tool }: ToolProps): ReactNode {
  const { t } = useTranslation();
  const { tuning } = setup;
  const path = ['tools', tool.id, 'expect'];
  const expect = setup.shown(...path);
  const chosen = sourceOf(expect);
  const choose = (source: Source): void => {
    if (source === chosen) return;
    const value = withSource(expect, source);
    const unused = paramsUnusedBy(source).map((key) => ({ path: ['tools', tool.id, key] }));
    const changes = [{ path, value }, ...unused];
    tuning.edits.submit({ deviceId: tuning.device.id, key: path.join('.'), value, changes });
    tuning.setFocus({
      part: 'tools',
      toolId: tool.id,
      ...(source === 'input' && { param: 'input' }),
    });
  };
  return (
    <fieldset className="print-sources" aria-label={t('print.source')}>
      {SOURCES.map((source) => (
        <Button
          key={source}
          aria-pressed={source === chosen}
          disabledBecause={setup.whyNot}
          onPress={() => choose(source)}
        >
          {t(`print.sources.${source}`)}
        </Button>
      ))}
      {chosen && <p className="caption">{t(`print.hints.${chosen}`)}</p>}
    </fieldset>
  );
}
