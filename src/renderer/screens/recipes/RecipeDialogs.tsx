import { type ReactNode, useState } from 'react';
import { useTranslation } from 'react-i18next';
import { RecipeNumber, type RecipeSummary, RecipeTitle } from '../../../shared/contract/recipes.ts';
import { FormDialog } from '../../components/FormDialog.tsx';
import { TextBox } from '../../components/Inputs.tsx';
import { Note } from '../../components/Note.tsx';
import { Segments } from '../../components/Segments.tsx';
import { callStation } from '../../connection/calls.ts';
import { useWatch } from '../../connection/watch.ts';
import { NumberBox, type TypedNumber } from '../../form/NumberBox.tsx';
import { linkToRecipe } from './places.ts';
import { TitleBox } from './TitleBox.tsx';

/** With no step, so that 2.5 is refused and not rounded to another product's number. */
const NUMBERS = { min: 1, max: 65_535 };

interface Props {
  recipe: RecipeSummary;
  onClose(): void;
}

export function HeadingDialog({ recipe, onClose }: Props): ReactNode {
  const { t } = useTranslation();
  const [seen] = useState(recipe);
  const [title, setTitle] = useState(seen.title);
  const [typed, setTyped] = useState<TypedNumber>({ value: seen.number });
  const [listed, setListed] = useState<string>();
  const number = typed.value;
  const isValid = RecipeNumber.nullable().safeParse(number).success;
  const problem = typed.problem ?? (isValid ? undefined : t('library.badNumber'));
  const former = useWatch('recipes.formerNumbers', {}).value?.find(
    (other) => other.number === number && other.id !== seen.id,
  );
  const tags = listed
    ?.split(/[,，、،]/)
    .map((tag) => tag.trim())
    .filter(Boolean);
  const save = (): Promise<void> =>
    callStation('recipes.update', {
      id: seen.id,
      title,
      number,
      tags,
      ifVersion: seen.version,
    }).then(onClose);
  return (
    <FormDialog
      title={t('library.edit')}
      verb={t('library.save')}
      complete={RecipeTitle.safeParse(title).success && !problem}
      onSubmit={save}
      onClose={onClose}
    >
      <TitleBox value={title} onChange={setTitle} />
      <NumberBox
        optional
        label={t('library.number')}
        range={NUMBERS}
        typed={{ value: number, problem }}
        onChange={setTyped}
      />
      {former && <Note tone="warning">{t('library.formerNumber', { title: former.title })}</Note>}
      <TextBox
        label={t('library.tags')}
        value={listed ?? seen.tags.join(', ')}
        onChange={setListed}
      />
    </FormDialog>
  );
}

export function DuplicateDialog({ recipe, onClose }: Props): ReactNode {
  const { t } = useTranslation();
  const [title, setTitle] = useState<string>(
    t('library.copyOf', { title: recipe.title.slice(0, 180) }),
  );
  const [source, setSource] = useState<'revision' | 'draft'>('revision');
  const duplicate = async (): Promise<void> => {
    location.hash = linkToRecipe(
      (await callStation('recipes.duplicate', { id: recipe.id, title, draft: source === 'draft' }))
        .id,
    );
  };
  return (
    <FormDialog
      title={t('library.duplicate')}
      verb={t('library.duplicate')}
      complete={RecipeTitle.safeParse(title).success}
      onSubmit={duplicate}
      onClose={onClose}
    >
      <TitleBox value={title} onChange={setTitle} />
      {recipe.hasDraft && (
        <>
          <p className="soft">{t('library.copyHint')}</p>
          <Segments
            label={t('library.copyWhat')}
            value={source}
            options={[
              ['revision', t('recipes.revision', { revision: recipe.revision })],
              ['draft', t('library.copyDraft')],
            ]}
            onChange={setSource}
          />
        </>
      )}
    </FormDialog>
  );
}
