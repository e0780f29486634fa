import { Layers, SearchX } from 'lucide-react';
import type { ReactNode } from 'react';
import { useTranslation } from 'react-i18next';
import { Button } from '../components/Button.tsx';
import { Placeholder } from '../components/Placeholder.tsx';
import { useRefusal } from '../connection/calls.ts';
import { openSwitcher } from './switching.ts';

export function NoRecipeFound({ total }: { total: number }): ReactNode {
  const { t } = useTranslation();
  return total > 0 ? (
    <Placeholder icon={SearchX} title={t('recipes.noMatch')} hint={t('recipes.noMatchHint')} />
  ) : (
    <Placeholder icon={Layers} title={t('recipes.none')} hint={t('recipes.noneHint')} />
  );
}

export function NoRecipeActive(): ReactNode {
  const { t } = useTranslation();
  const refusal = useRefusal('recipes.activate');
  return (
    <Placeholder icon={Layers} title={t('run.noRecipe')} hint={t('run.noRecipeHint')}>
      <Button look="primary" disabledBecause={refusal} onPress={openSwitcher}>
        {t('run.chooseRecipe')}
      </Button>
    </Placeholder>
  );
}
