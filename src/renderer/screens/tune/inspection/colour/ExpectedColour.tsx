import type { ReactNode } from 'react';
import { useTranslation } from 'react-i18next';
import type { Field } from '../../../../form/fields.ts';
import { DeviceForm } from '../../DeviceForm.tsx';
import type { FieldEdit } from '../../edits.ts';
import type { ToolProps } from '../setup.ts';

/** Stands for the param being left out. No colour has this name. */
const ANY = '';

/** The param `expect`, as a choice among the taught colours. */
export function ExpectedColour({
  setup,
  tool,
  fields,
  names,
}: ToolProps & { fields: Field[]; names: string[] }): ReactNode {
  const { t } = useTranslation();
  const stored = setup.shown('tools', tool.id, 'expect');
  if (names.length === 0 && stored === undefined) return null;
  // One that has been removed stays in the list for as long as it is expected.
  const expected = typeof stored === 'string' && stored !== ANY ? [stored] : [];
  const choices = [
    { value: ANY, label: t('colour.any') },
    ...[...new Set([...names, ...expected])].map((name) => ({ value: name, label: name })),
  ];
  const leftOutIfAny = (edit: FieldEdit): FieldEdit =>
    edit.value === ANY ? { ...edit, changes: edit.changes.map(({ path }) => ({ path })) } : edit;
  return (
    <DeviceForm
      tuning={setup.tuning}
      completed={leftOutIfAny}
      fields={fields.map((field) => ({
        ...field,
        control: { kind: 'choice', choices },
        default: ANY,
      }))}
    />
  );
}
