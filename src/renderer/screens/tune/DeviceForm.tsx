import { type ReactNode, useRef, useState } from 'react';
import { useTranslation } from 'react-i18next';
import { useStore } from 'zustand';
import { storedSecret } from '../../../shared/contract/devices.ts';
import type { ParamChange } from '../../../shared/contract/recipes.ts';
import { type Json, sameJson, valueAt } from '../../../shared/json.ts';
import { useRefusal } from '../../connection/calls.ts';
import { FieldRow } from '../../form/FieldRow.tsx';
import { type Control, type Field, groupsOf, withFeature } from '../../form/fields.ts';
import {
  applies,
  changesFor,
  isChanged,
  problemsByField,
  revertOf,
  valueIn,
  variableOf,
} from '../../form/values.ts';
import type { Edit, FieldEdit } from './edits.ts';
import type { Tuning } from './tuning.ts';

interface Props {
  tuning: Tuning;
  /** The part of the device's fields that this form shows. */
  fields: Field[];
  /** Adds what has to change along with a field. */
  completed?(edit: FieldEdit): FieldEdit;
}

export function DeviceForm({ tuning, fields, completed = (edit) => edit }: Props): ReactNode {
  const { t } = useTranslation();
  const whyNot = useRefusal('draft.editDevice');
  const { device, committed, edits } = tuning;
  const { id: deviceId, params } = device;
  // Without a running camera the form falls back on the schema and the stored values.
  const features = tuning.camera?.features;
  const open = useStore(edits.open).filter((edit) => edit.deviceId === deviceId);
  const [mistyped, setMistyped] = useState<Record<string, string | undefined>>({});
  const refusals = refusalsOf(open, fields);
  // By the field's key: what this form has sent, and the params do not show yet.
  const underWay = useRef(new Map<string, ParamChange>()).current;
  for (const [key, { path }] of underWay) {
    const isRefused = open.some((edit) => edit.key === key && edit.refusal);
    if (isRefused || valueAt(params, path as string[]) !== undefined) underWay.delete(key);
  }
  const cameraChoice: Control = {
    kind: 'choice',
    choices: [
      { value: '', label: t('setup.firstCamera') },
      ...tuning.cameras.map(({ id, name }) => ({ value: id, label: name })),
    ],
  };

  const row = (field: Field): ReactNode => {
    const { key } = field;
    const feature = features?.find(({ name }) => name === field.feature);
    const stored = valueIn(params, field);
    const held = feature && variableOf(stored) === undefined ? feature.value : stored;
    // Refused text stays to be mended. Any other control shows what the device really holds.
    const keepsRefused = ['text', 'folder', 'camera', 'json', 'features'].includes(
      field.control.kind,
    );
    const edit = open.find((other) => other.key === key && (!other.refusal || keepsRefused));

    const setProblem = (problem: string | null): void => {
      setMistyped((before) => ({ ...before, [key]: problem ?? undefined }));
      if (open.some((other) => other.key === key && other.refusal)) edits.forget({ deviceId, key });
    };
    const submit = (value: Json | undefined, changes: ParamChange[]): void => {
      setProblem(null);
      const wanted = field.feature ? { [field.feature]: value } : {};
      tuning.unlessOverloading(wanted, () => {
        underWay.delete(key);
        if (changes.length > 1) underWay.set(key, { path: field.path, value });
        edits.submit(completed({ deviceId, key, value, changes }));
      });
    };
    const from = committed && valueIn(committed.params, field);
    const revert = (): void =>
      submit(from, revertOf(field, tuning.fields, params, committed?.params));
    // The page never has a secret, so it could not put one back.
    const changed =
      committed && !sameJson(from, storedSecret) && isChanged(field, params, committed.params);

    return (
      <FieldRow
        key={key}
        field={
          field.control.kind === 'device'
            ? { ...field, control: cameraChoice }
            : withFeature(field, feature)
        }
        value={edit ? (edit.value ?? held) : held}
        stored={edit && !edit.refusal ? (edit.value ?? field.default) : stored}
        disabledBecause={whyNot}
        problem={mistyped[key] ?? refusals.get(key)}
        changed={changed ? { from, onRevert: revert } : undefined}
        onChange={(value) =>
          submit(value, changesFor(field, value, params, [...underWay.values()]))
        }
        onProblem={setProblem}
      />
    );
  };

  const groups = groupsOf(fields.filter((field) => applies(field, tuning.fields, params)));
  return groups.map(([group, members]) => (
    <div key={group ?? ''} className="field-group">
      {(group || groups.length > 1) && <h3 className="overline">{group ?? t('field.general')}</h3>}
      {members.map(row)}
    </div>
  ));
}

/** A refusal shows at the fields that it names, and in full at the edited one if that is not named. */
function refusalsOf(edits: Edit[], fields: Field[]): Map<string, string> {
  return new Map(
    edits.flatMap(({ key, refusal }): [string, string][] =>
      refusal ? [[key, refusal.message], ...problemsByField(refusal, fields)] : [],
    ),
  );
}
