import type { ReactNode } from 'react';
import { useTranslation } from 'react-i18next';
import { RecipeTitle } from '../../../shared/contract/recipes.ts';
import { TextBox } from '../../components/Inputs.tsx';

interface Props {
  value: string;
  problem?: string | undefined;
  onChange(title: string): void;
}

export function TitleBox(props: Props): ReactNode {
  const { t } = useTranslation();
  const maxLength = RecipeTitle.maxLength ?? undefined;
  return <TextBox autoFocus label={t('recipes.title')} maxLength={maxLength} {...props} />;
}
