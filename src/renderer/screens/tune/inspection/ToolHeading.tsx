import { ArrowDown, ArrowUp, ChevronLeft, Copy, Trash2 } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { useTranslation } from 'react-i18next';
import { IconButton } from '../../../components/Button.tsx';
import { Confirm } from '../../../components/Dialog.tsx';
import { Menu } from '../../../components/Menu.tsx';
import { Note } from '../../../components/Note.tsx';
import { announce, announceFailure } from '../../../components/Toasts.tsx';
import type { ToolProps } from './setup.ts';
import { usersOf } from './sources.ts';
import { ToolState } from './ToolList.tsx';
import { duplicateTool, moveTool, removeTool } from './tool-edits.ts';

export function ToolHeading({ setup, tool }: ToolProps): ReactNode {
  const { t } = useTranslation();
  const { tuning, tools, whyNot } = setup;
  const [asking, setAsking] = useState(false);
  const at = tools.indexOf(tool);
  const moveTo = (place: number): void => {
    moveTool({ setup, tool }, place);
    announce(t('setup.moved', { name: tool.name, place: place + 1, count: tools.length }));
  };
  const users = asking ? usersOf({ setup, tool }).map(({ name }) => name) : [];
  return (
    <div className="tool-heading row">
      <IconButton
        icon={ChevronLeft}
        label={t('setup.back')}
        onPress={() => tuning.setFocus({ part: 'tools' })}
      />
      <h3 className="spread clipped">{tool.name}</h3>
      <ToolState tool={tool} />
      <Menu
        label={t('setup.more')}
        entries={[
          {
            title: t('setup.duplicate'),
            icon: Copy,
            disabledBecause: whyNot,
            run: () => void duplicateTool({ setup, tool }).catch(announceFailure),
          },
          {
            title: t('setup.earlier'),
            icon: ArrowUp,
            disabledBecause: whyNot ?? (at === 0 && t('why.first')),
            run: () => moveTo(at - 1),
          },
          {
            title: t('setup.later'),
            icon: ArrowDown,
            disabledBecause: whyNot ?? (at === tools.length - 1 && t('why.last')),
            run: () => moveTo(at + 1),
          },
          {
            title: t('setup.remove'),
            icon: Trash2,
            disabledBecause: whyNot,
            run: () => setAsking(true),
          },
        ]}
      />
      {asking && (
        <Confirm
          title={t('tune.removeTitle', { name: tool.name })}
          verb={t('setup.remove')}
          disabledBecause={whyNot}
          onConfirm={() => removeTool({ setup, tool })}
          onClose={() => setAsking(false)}
        >
          <div className="tool-list">
            {users.length > 0 && (
              <Note tone="warning">{t('setup.removeUsed', { names: users.join(', ') })}</Note>
            )}
            <p>{t('setup.removeHint')}</p>
          </div>
        </Confirm>
      )}
    </div>
  );
}
