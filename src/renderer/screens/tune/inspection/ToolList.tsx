import { ChevronRight, Plus } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { Button as AriaButton } from 'react-aria-components';
import { useTranslation } from 'react-i18next';
import type { ToolInfo } from '../../../../shared/contract/inspection.ts';
import { Button } from '../../../components/Button.tsx';
import { Dialog } from '../../../components/Dialog.tsx';
import { say } from '../../../language/say.ts';
import { Verdict } from '../../../results/Verdict.tsx';
import { freeName } from '../free-name.ts';
import type { Setup, Tool } from './setup.ts';

export function ToolState({ tool: { outcome, enabled } }: { tool: Tool }): ReactNode {
  const { t } = useTranslation();
  if (outcome && enabled) return <Verdict pass={outcome.pass} />;
  return <span className="soft">{t(enabled ? 'setup.notRun' : 'setup.off')}</span>;
}

export function ToolList({
  setup: { tools, kinds, tuning, whyNot, set },
}: {
  setup: Setup;
}): ReactNode {
  const { t } = useTranslation();
  const [adding, setAdding] = useState(false);
  const add = ({ type, title, locates }: ToolInfo): void => {
    // Never that of an earlier tool, whose teaching it would inherit.
    const toolId = `${type.replace(/[^a-z]/g, '').slice(0, 20) || 'tool'}-${Date.now().toString(36)}`;
    const leads = locates && !tools.some(({ info }) => info?.locates);
    const position = leads ? (tools[0]?.position ?? 1) - 1 : (tools.at(-1)?.position ?? -1) + 1;
    set(['tools', toolId], { type, name: freeName(say(title), tools), position });
    tuning.setFocus({ part: 'tools', toolId });
    setAdding(false);
  };
  return (
    <div className="tool-list">
      {tools.map((tool) => (
        <AriaButton
          key={tool.id}
          className="option"
          onPress={() => tuning.setFocus({ part: 'tools', toolId: tool.id })}
        >
          <span className="spread">
            <strong className="clipped">{tool.name}</strong>
            <span className="caption clipped">
              {say(tool.outcome?.reasonPhrase ?? tool.outcome?.reason ?? tool.info?.title) ??
                tool.type}
            </span>
          </span>
          <ToolState tool={tool} />
          <ChevronRight />
        </AriaButton>
      ))}
      {tools.length === 0 && <p className="soft">{t('setup.noTools')}</p>}
      <Button
        look={tools.length > 0 ? 'plain' : 'primary'}
        icon={Plus}
        disabledBecause={whyNot}
        onPress={() => setAdding(true)}
      >
        {t('setup.add')}
      </Button>
      {adding && (
        <Dialog title={t('setup.add')} onClose={() => setAdding(false)}>
          <div className="tool-list">
            {kinds.map((kind) => (
              <AriaButton key={kind.type} className="option" onPress={() => add(kind)}>
                <span className="spread">
                  <strong>{say(kind.title)}</strong>
                  <span className="caption">{say(kind.description)}</span>
                </span>
                <Plus />
              </AriaButton>
            ))}
          </div>
        </Dialog>
      )}
    </div>
  );
}
