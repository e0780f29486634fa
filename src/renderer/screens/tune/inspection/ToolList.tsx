import { ArrowDown, ArrowUp, ArrowUpDown, ChevronRight, Plus, TriangleAlert } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { Button as AriaButton } from 'react-aria-components';
import { useTranslation } from 'react-i18next';
import { Button, IconButton } from '../../../components/Button.tsx';
import { useFormat } from '../../../language/format.ts';
import { say } from '../../../language/say.ts';
import { Verdict } from '../../../results/Verdict.tsx';
import { AddTool } from './AddTool.tsx';
import type { Setup, Tool, ToolProps } from './setup.ts';
import { hasBrokenSource } from './sources.ts';
import { moveTool } from './tool-edits.ts';

/** Its verdict on the held image, and the time that it took. */
export function ToolState({ tool: { outcome, enabled } }: { tool: Tool }): ReactNode {
  const { t } = useTranslation();
  const format = useFormat();
  if (!outcome || !enabled)
    return <span className="soft">{t(enabled ? 'setup.notRun' : 'setup.off')}</span>;
  const { pass, ms } = outcome;
  return (
    <span className="tool-state">
      <Verdict pass={pass} />
      {ms !== undefined && (
        <span className="caption">
          {format.quantity(Number(ms.toFixed(ms < 10 ? 1 : 0)), 'ms')}
        </span>
      )}
    </span>
  );
}

export function ToolList({ setup }: { setup: Setup }): ReactNode {
  const { t } = useTranslation();
  const { tools, whyNot } = setup;
  const [adding, setAdding] = useState(false);
  const [ordering, setOrdering] = useState(false);
  const Row = ordering && tools.length > 1 ? MovableTool : ListedTool;
  return (
    <div className="tool-list">
      {tools.map((tool) => (
        <Row key={tool.id} setup={setup} tool={tool} />
      ))}
      {tools.length === 0 && <p className="soft">{t('setup.noTools')}</p>}
      <div className="row tool-list-actions">
        <Button
          look={tools.length > 0 ? 'plain' : 'primary'}
          icon={Plus}
          disabledBecause={whyNot}
          onPress={() => setAdding(true)}
        >
          {t('setup.add')}
        </Button>
        {tools.length > 1 && (
          <IconButton
            look="plain"
            icon={ArrowUpDown}
            label={t('setup.reorder')}
            aria-pressed={ordering}
            disabledBecause={!ordering && whyNot}
            onPress={() => setOrdering(!ordering)}
          />
        )}
      </div>
      {adding && <AddTool setup={setup} onClose={() => setAdding(false)} />}
    </div>
  );
}

function ToolWords({ setup, tool }: ToolProps): ReactNode {
  const { t } = useTranslation();
  const { name, type, outcome, info } = tool;
  const warning = hasBrokenSource({ setup, tool })
    ? t('inputs.broken')
    : say(outcome?.warnings?.[0]);
  const line = say(outcome?.reasonPhrase ?? outcome?.reason) ?? warning ?? say(info?.title) ?? type;
  return (
    <>
      <span className="spread">
        <strong className="clipped">{name}</strong>
        <span className="caption clipped">{line}</span>
      </span>
      {warning && <TriangleAlert className="tool-warning" role="img" aria-label={warning} />}
    </>
  );
}

function ListedTool({ setup, tool }: ToolProps): ReactNode {
  return (
    <AriaButton
      className="option"
      onPress={() => setup.tuning.setFocus({ part: 'tools', toolId: tool.id })}
    >
      <ToolWords setup={setup} tool={tool} />
      <ToolState tool={tool} />
      <ChevronRight />
    </AriaButton>
  );
}

function MovableTool({ setup, tool }: ToolProps): ReactNode {
  const { t } = useTranslation();
  const { tools, whyNot } = setup;
  const at = tools.indexOf(tool);
  return (
    <div className="option movable">
      <ToolWords setup={setup} tool={tool} />
      <IconButton
        icon={ArrowUp}
        label={`${tool.name}: ${t('setup.earlier')}`}
        disabledBecause={whyNot ?? (at === 0 && t('why.first'))}
        onPress={() => moveTool({ setup, tool }, at - 1)}
      />
      <IconButton
        icon={ArrowDown}
        label={`${tool.name}: ${t('setup.later')}`}
        disabledBecause={whyNot ?? (at === tools.length - 1 && t('why.last'))}
        onPress={() => moveTool({ setup, tool }, at + 1)}
      />
    </div>
  );
}
