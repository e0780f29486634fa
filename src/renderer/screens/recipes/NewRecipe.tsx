import { type ReactNode, useId, useState } from 'react';
import { useTranslation } from 'react-i18next';
import { useAction } from '../../components/action.ts';
import { Button } from '../../components/Button.tsx';
import { Dialog } from '../../components/Dialog.tsx';
import { Keyboard } from '../../components/Keyboard.tsx';
import { announce } from '../../components/Toasts.tsx';
import { callStation, useRefusal } from '../../connection/calls.ts';
import { TitleBox } from './TitleBox.tsx';

interface Props {
  onCreated(): void;
  onClose(): void;
}

export function NewRecipe({ onCreated, onClose }: Props): ReactNode {
  const { t } = useTranslation();
  const formId = useId();
  const refusal = useRefusal('recipes.create');
  const [title, setTitle] = useState('');
  const create = useAction(async () => {
    if (!title.trim()) throw new Error(t('recipes.needsTitle'));
    const recipe = await callStation('recipes.create', { title });
    announce(t('recipes.created', { title: recipe.title }));
    onCreated();
    onClose();
  });

  const actions = (
    <>
      <Button onPress={onClose}>{t('app.cancel')}</Button>
      <Button
        look="primary"
        type="submit"
        form={formId}
        disabledBecause={refusal}
        isPending={create.busy}
      >
        {t('recipes.create')}
      </Button>
    </>
  );
  return (
    <Dialog title={t('recipes.new')} actions={actions} onClose={onClose}>
      <form
        id={formId}
        onSubmit={(event) => {
          event.preventDefault();
          create.run();
        }}
      >
        <TitleBox value={title} problem={create.error?.message} onChange={setTitle} />
      </form>
      <div className="soft">{t('recipes.newHint')}</div>
      <Keyboard />
    </Dialog>
  );
}
