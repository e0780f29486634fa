import type { ReactNode } from 'react';
import { useTranslation } from 'react-i18next';
import { Select } from '../components/Inputs.tsx';
import { useWatch } from '../connection/watch.ts';

interface Props {
  recipeId: string | undefined;
  /** A device's id, or undefined for whole parts. */
  value: string | undefined;
  onChange(inspection: string | undefined): void;
}

/** It is there only for a recipe that has several inspections. */
export function InspectionChoice({ recipeId, value, onChange }: Props): ReactNode {
  const { t } = useTranslation();
  const recipe = useWatch('recipes.get', recipeId ? { id: recipeId } : null).value;
  const devices = recipe?.heldBack ? recipe.committedDevices : recipe?.devices;
  const inspections = devices?.filter(({ type }) => type === 'inspection') ?? [];
  if (inspections.length < 2 && value === undefined) return null;
  return (
    <Select
      label={t('results.inspection')}
      value={value ?? ''}
      options={[
        ['', t('results.wholeParts')],
        ...inspections.map(({ id, name }) => [id, name] as const),
      ]}
      onChange={(id) => onChange(id || undefined)}
    />
  );
}
