import { Circle, CircleDot } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { ListBox, ListBoxItem } from 'react-aria-components';
import { useTranslation } from 'react-i18next';
import { DeviceName, type DeviceTypeInfo } from '../../../shared/contract/devices.ts';
import type { RecipeDetail } from '../../../shared/contract/recipes.ts';
import { StationError } from '../../../shared/errors.ts';
import type { Json } from '../../../shared/json.ts';
import { useAction } from '../../components/action.ts';
import { Button } from '../../components/Button.tsx';
import { Dialog } from '../../components/Dialog.tsx';
import { TextBox } from '../../components/Inputs.tsx';
import { Keyboard } from '../../components/Keyboard.tsx';
import { Note } from '../../components/Note.tsx';
import { callStation, useRefusal } from '../../connection/calls.ts';
import { FieldRow } from '../../form/FieldRow.tsx';
import { fieldsOf } from '../../form/fields.ts';
import { paramsFrom, problemsByField } from '../../form/values.ts';
import { say } from '../../language/say.ts';
import { freeName } from './free-name.ts';

interface Props {
  recipe: RecipeDetail;
  types: DeviceTypeInfo[];
  onAdded(deviceId: string): void;
  onClose(): void;
}

export function AddDevice({ recipe, types, onAdded, onClose }: Props): ReactNode {
  const { t } = useTranslation();
  const refusal = useRefusal('draft.addDevice');
  const offered = types.filter((type) => type.offered);
  const [type, setType] = useState(offered[0]);
  const [typedName, setTypedName] = useState<string | null>(null);
  const [values, setValues] = useState<Record<string, Json | undefined>>({});
  const [problems, setProblems] = useState<Record<string, string | undefined>>({});
  const name = typedName ?? freeName(say(type?.title) ?? '', recipe.devices);
  const fields = fieldsOf(type?.schema ?? {}).filter((field) => field.required);

  const add = useAction(async () => {
    const missing = fields.filter(({ key }) => values[key] === undefined || values[key] === '');
    setProblems(Object.fromEntries(missing.map(({ key }) => [key, t('field.required')])));
    if (!type || !name.trim() || missing.length > 0) return;
    const params = paramsFrom(fields.map((field) => [field, values[field.key]]));
    try {
      const input = { id: recipe.id, type: type.type, name, params };
      onAdded((await callStation('draft.addDevice', input)).deviceId);
      onClose();
    } catch (error) {
      const named = problemsByField(StationError.from(error), fields);
      if (named.size === 0) throw error;
      setProblems(Object.fromEntries(named));
    }
  });

  const actions = (
    <>
      <Button onPress={onClose}>{t('app.cancel')}</Button>
      <Button
        look="primary"
        disabledBecause={refusal ?? (!type && t('tune.needsType'))}
        isPending={add.busy}
        onPress={add.run}
      >
        {t('tune.add')}
      </Button>
    </>
  );
  return (
    <Dialog title={t('tune.add')} size="wide" actions={actions} onClose={onClose}>
      <TypeList
        types={offered}
        chosen={type}
        onChoose={(chosen) => {
          setType(chosen);
          setValues({});
          setProblems({});
        }}
      />
      <TextBox
        label={t('tune.name')}
        maxLength={DeviceName.maxLength ?? undefined}
        value={name}
        problem={name.trim() ? undefined : t('tune.needsName')}
        onChange={setTypedName}
      />
      <div key={type?.type} className="new-device-fields">
        {fields.map((field) => (
          <FieldRow
            key={field.key}
            field={field}
            value={values[field.key]}
            problem={problems[field.key]}
            onChange={(value) => setValues({ ...values, [field.key]: value })}
            onProblem={(problem) => setProblems({ ...problems, [field.key]: problem ?? undefined })}
          />
        ))}
      </div>
      {add.error && <Note tone="error">{add.error.message}</Note>}
      <Keyboard start="closed" />
    </Dialog>
  );
}

interface TypeListProps {
  types: DeviceTypeInfo[];
  chosen: DeviceTypeInfo | undefined;
  onChoose(type: DeviceTypeInfo): void;
}

function TypeList({ types, chosen, onChoose }: TypeListProps): ReactNode {
  const { t } = useTranslation();
  return (
    <ListBox
      className="options device-types"
      aria-label={t('tune.type')}
      selectionMode="single"
      disallowEmptySelection
      escapeKeyBehavior="none"
      selectedKeys={chosen ? [chosen.type] : []}
      onSelectionChange={([key]) => {
        const type = types.find((candidate) => candidate.type === key);
        if (type) onChoose(type);
      }}
    >
      {types.map(({ type, title, description }) => (
        <ListBoxItem key={type} id={type} className="option" textValue={title}>
          {type === chosen?.type ? <CircleDot /> : <Circle />}
          <div className="spread">
            <strong>{say(title)}</strong>
            <p className="caption">{say(description)}</p>
          </div>
        </ListBoxItem>
      ))}
    </ListBox>
  );
}
