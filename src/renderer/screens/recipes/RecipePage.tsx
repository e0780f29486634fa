import { ArrowLeft, Copy, Download, FileText, PencilLine, Trash2 } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { useTranslation } from 'react-i18next';
import type { DeviceStatus } from '../../../shared/contract/devices.ts';
import { RecipeNumber } from '../../components/Badges.tsx';
import { IconButton } from '../../components/Button.tsx';
import { Menu } from '../../components/Menu.tsx';
import { Note } from '../../components/Note.tsx';
import { Pending } from '../../components/Placeholder.tsx';
import { Segments } from '../../components/Segments.tsx';
import { announce, announceFailure } from '../../components/Toasts.tsx';
import { callStation, useRefusal } from '../../connection/calls.ts';
import { useWatch } from '../../connection/watch.ts';
import { goTo } from '../../frame/navigation.ts';
import { RecipeSheet } from '../../pages/ReportDialog.tsx';
import { bringBack } from './DeletedTab.tsx';
import { ExportDialog } from './exchange/ExportDialog.tsx';
import { RecipeDevices } from './RecipeDevices.tsx';
import { DuplicateDialog, HeadingDialog } from './RecipeDialogs.tsx';
import { RecipeHistory } from './RecipeHistory.tsx';
import { ActivateButton } from './RecipeRow.tsx';

const VIEWS = ['devices', 'history'] as const;

export function RecipePage({ id, states }: { id: string; states: DeviceStatus[] }): ReactNode {
  const { t } = useTranslation();
  const { value: recipe, error } = useWatch('recipes.get', { id });
  const whyNotEdit = useRefusal('recipes.update');
  const whyNotExport = useRefusal('recipes.export');
  const [view, setView] = useState<(typeof VIEWS)[number]>('devices');
  const [open, setOpen] = useState<'edit' | 'duplicate' | 'export' | 'sheet' | null>(null);
  const back = (
    <IconButton icon={ArrowLeft} label={t('library.back')} onPress={() => goTo('recipes')} />
  );
  if (!recipe) {
    return (
      <>
        <header className="panel recipe-heading">{back}</header>
        <Pending error={error} />
      </>
    );
  }

  const { title, number, tags, version, missingTypes } = recipe;
  const remove = async (): Promise<void> => {
    const { deletedId } = await callStation('recipes.delete', { id, ifVersion: version });
    goTo('recipes');
    announce(t('library.deleted', { title }), Trash2, {
      title: t('library.undo'),
      run: () => bringBack(deletedId),
    });
  };
  const entries = [
    {
      title: t('library.edit'),
      icon: PencilLine,
      disabledBecause: whyNotEdit,
      run: () => setOpen('edit'),
    },
    {
      title: t('library.duplicate'),
      icon: Copy,
      disabledBecause: whyNotEdit,
      run: () => setOpen('duplicate'),
    },
    {
      title: t('exchange.export'),
      icon: Download,
      disabledBecause: whyNotExport,
      run: () => setOpen('export'),
    },
    { title: t('reports.sheet'), icon: FileText, run: () => setOpen('sheet') },
    {
      title: t('library.delete'),
      icon: Trash2,
      disabledBecause: whyNotEdit ?? (recipe.active && t('why.activeRecipe')),
      run: () => remove().catch(announceFailure),
    },
  ];
  const close = (): void => setOpen(null);
  return (
    <>
      <header className="panel recipe-heading">
        {back}
        <RecipeNumber number={number} />
        <div className="spread">
          <h2 className="clipped perishable">{title}</h2>
          <p className="caption clipped">{[id, ...tags].join(' · ')}</p>
        </div>
        <Segments
          label={t('library.views')}
          value={view}
          options={VIEWS.map((name) => [name, t(`library.${name}`)])}
          onChange={setView}
        />
        <ActivateButton recipe={recipe} />
        <Menu label={t('library.actions')} entries={entries} />
      </header>
      {missingTypes.length > 0 && (
        <Note tone="warning">{t('library.lacksHint', { types: missingTypes.join(', ') })}</Note>
      )}
      {view === 'devices' ? (
        <RecipeDevices id={id} states={states} />
      ) : (
        <RecipeHistory recipe={recipe} />
      )}
      {open === 'edit' && <HeadingDialog recipe={recipe} onClose={close} />}
      {open === 'duplicate' && <DuplicateDialog recipe={recipe} onClose={close} />}
      {open === 'sheet' && <RecipeSheet id={id} onClose={close} />}
      {open === 'export' && <ExportDialog ids={[id]} onClose={close} />}
    </>
  );
}
