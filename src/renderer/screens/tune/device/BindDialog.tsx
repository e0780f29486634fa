import { type ReactNode, useState } from 'react';
import { useTranslation } from 'react-i18next';
import { Name, type ParamChange } from '../../../../shared/contract/recipes.ts';
import type { Json } from '../../../../shared/json.ts';
import { Button } from '../../../components/Button.tsx';
import { FormDialog } from '../../../components/FormDialog.tsx';
import { Select, TextBox } from '../../../components/Inputs.tsx';
import { announceFailure } from '../../../components/Toasts.tsx';
import { callStation } from '../../../connection/calls.ts';
import { useWatch } from '../../../connection/watch.ts';
import { changesFor, valueIn, variableOf } from '../../../form/values.ts';
import { problemWith } from '../../../language/say.ts';
import { callUndoably } from '../steps.ts';
import { featureChanges, featuresIn } from '../stored-features.ts';
import type { DeviceDialogProps, Tuning } from '../tuning.ts';

interface Bindable {
  key: string;
  title: string;
  value: Json | undefined;
  changes(value: Json | undefined): ParamChange[];
}

/** A variable holds a number or a text, and is kept in clear. */
function bindablesOf({
  device: { params },
  fields,
  featuresField,
  tree,
  camera,
}: Tuning): Bindable[] {
  const own = fields
    .filter(({ control }) => !['switch', 'secret', 'json', 'features'].includes(control.kind))
    .map((field) => ({
      ...field,
      title: field.path[0] === 'tools' ? `${field.group} › ${field.title}` : field.title,
      value: valueIn(params, field),
      changes: (value: Json | undefined) => changesFor(field, value, params),
    }));
  if (!featuresField || !tree) return own;
  const stored = featuresIn(params, featuresField, tree);
  const features = (camera?.features ?? []).filter(
    ({ name, type, locked }) => type !== 'boolean' && (!locked || stored.has(name)),
  );
  return [
    ...own,
    ...features.map(({ name, title, value }) => ({
      key: name,
      title,
      value: stored.get(name) ?? value,
      changes: (next: Json | undefined) =>
        featureChanges(params, featuresField, tree, { [name]: next }),
    })),
  ];
}

export function BindDialog({ tuning, onClose }: DeviceDialogProps): ReactNode {
  const { t } = useTranslation();
  const variables = new Map(Object.entries(useWatch('variables.list', {}).value ?? {}));
  const [key, setKey] = useState<string>();
  const [existing, setExisting] = useState('');
  const [typed, setTyped] = useState<string>();
  const all = bindablesOf(tuning);
  const free = all.filter(({ value }) => variableOf(value) === undefined);
  const chosen = free.find((field) => field.key === key) ?? free[0];
  const name =
    existing ||
    (typed ??
      (chosen?.key.startsWith('tools.') ? chosen.title : chosen?.key)
        ?.replace(/[^\w.-]+/g, '_')
        .slice(0, 30) ??
      '');
  const badName = problemWith(Name, name);

  const set = (field: Bindable, value: Json | undefined): Promise<unknown> =>
    callUndoably('draft.editDevice', {
      deviceId: tuning.device.id,
      changes: field.changes(value),
      ifVersion: tuning.recipe.version,
    });
  const bind = async (): Promise<void> => {
    if (!chosen) return;
    if (!existing && chosen.value === null)
      throw new Error(t('variables.needsValue', { title: chosen.title }));
    const value = typeof chosen.value === 'number' ? chosen.value : String(chosen.value ?? '');
    if (!existing) await callStation('variables.set', { name, value, ifValue: null });
    await set(chosen, { __var: name });
    onClose();
  };
  const bound = all.flatMap((field) => {
    const variable = variableOf(field.value);
    if (variable === undefined) return [];
    return (
      <div key={field.key} className="row">
        <p className="spread">
          <strong>{field.title}</strong>{' '}
          <span className="soft">{t('field.variable', { name: variable })}</span>
        </p>
        <Button
          aria-label={t('variables.unbindNamed', { title: field.title })}
          onPress={() => set(field, variables.get(variable)).catch(announceFailure)}
        >
          {t('variables.unbind')}
        </Button>
      </div>
    );
  });
  return (
    <FormDialog
      title={t('deviceMenu.variables')}
      verb={t('variables.bind')}
      complete={chosen !== undefined && !badName}
      onSubmit={bind}
      onClose={onClose}
    >
      {bound}
      {chosen ? (
        <>
          <Select
            label={t('variables.field')}
            value={chosen.key}
            options={free.map((field) => [field.key, field.title])}
            onChange={setKey}
          />
          <Select
            label={t('variables.variable')}
            value={existing}
            options={[
              ['', t('variables.fresh')],
              ...[...variables].map(([known, value]) => [known, `${known} = ${value}`] as const),
            ]}
            onChange={setExisting}
          />
          {!existing && (
            <TextBox
              label={t('variables.name')}
              value={name}
              problem={badName}
              onChange={setTyped}
            />
          )}
        </>
      ) : (
        <p className="soft">{t('variables.nothingToBind')}</p>
      )}
    </FormDialog>
  );
}
