import { ArrowLeft, BookOpen, PencilLine } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { useTranslation } from 'react-i18next';
import { INSTRUCTIONS } from '../../../shared/contract/pages.ts';
import type { StationStatus } from '../../../shared/contract/status.ts';
import { Button, IconButton } from '../../components/Button.tsx';
import { Pending, Placeholder } from '../../components/Placeholder.tsx';
import { useMay } from '../../connection/calls.ts';
import { useWatch } from '../../connection/watch.ts';
import { nameOfLanguage } from '../../language/translation.ts';
import { PageView } from '../../pages/PageView.tsx';
import { NoRecipeActive } from '../../switching/NoRecipes.tsx';
import { DraftBar } from '../tune/DraftBar.tsx';
import { editsOf } from '../tune/Workbench.tsx';
import { Checklist } from './Checklist.tsx';
import { PageEditor, useUnsaved } from './PageEditor.tsx';
import './instructions.css';

export function InstructionsScreen({ status }: { status: StationStatus }): ReactNode {
  const { activeRecipe } = status;
  if (!activeRecipe) return <NoRecipeActive />;
  return <Instructions key={activeRecipe.id} id={activeRecipe.id} />;
}

function Instructions({ id }: { id: string }): ReactNode {
  const { t, i18n } = useTranslation();
  const lang = i18n.language;
  const mayEdit = useMay('instructions.source');
  const unsaved = useUnsaved((all) => all[id]);
  const [editing, setEditing] = useState(unsaved !== undefined);
  const [name, open] = useState(unsaved?.name ?? INSTRUCTIONS);
  const [edits] = useState(() => editsOf(id));
  const { value: page, error } = useWatch('pages.get', editing && mayEdit ? null : { name, lang });
  const { value: recipe, error: failure } = useWatch('recipes.get', { id });
  const types = useWatch('devices.types', {}).value;
  const changeover = useWatch('changeover.get', {}).value;
  if (!recipe) return <Pending error={failure} />;
  if (editing && mayEdit)
    return <PageEditor recipe={recipe} name={name} onClose={() => setEditing(false)} />;

  const isMissing = error?.code === 'not_found';
  const isForeign = page?.lang && page.lang !== lang.split('-')[0] && page.lang !== lang;
  return (
    <>
      <div className="instructions">
        <section className="panel sheet">
          <header className="sheet-heading">
            {name !== INSTRUCTIONS && (
              <IconButton
                icon={ArrowLeft}
                label={t('instructions.back')}
                onPress={() => open(INSTRUCTIONS)}
              />
            )}
            <div className="spread">
              <h2 className="clipped perishable">{recipe.title}</h2>
              {isForeign && (
                <p className="caption">
                  {t('instructions.foreign', { language: nameOfLanguage(page.lang ?? '') })}
                </p>
              )}
            </div>
            {mayEdit && (
              <Button icon={PencilLine} onPress={() => setEditing(true)}>
                {t(isMissing ? 'instructions.write' : 'instructions.edit')}
              </Button>
            )}
          </header>
          {page && <PageView page={page} onOpen={open} />}
          {isMissing && (
            <Placeholder
              icon={BookOpen}
              title={t('instructions.none')}
              hint={t('instructions.noneHint')}
            />
          )}
          {!page && !isMissing && <Pending error={error} />}
        </section>
        {changeover && name === INSTRUCTIONS && (page || isMissing) && (
          <Checklist
            key={changeover.since}
            changeover={changeover}
            items={page?.values.checklist}
          />
        )}
      </div>
      {mayEdit && recipe.hasDraft && types && (
        <DraftBar recipe={recipe} types={types} edits={edits} onDiscarded={() => undefined} />
      )}
    </>
  );
}
