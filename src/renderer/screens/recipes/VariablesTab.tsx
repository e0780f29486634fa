import { PencilLine, Plus, Trash2, Variable } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { useTranslation } from 'react-i18next';
import { Name } from '../../../shared/contract/recipes.ts';
import { Button, IconButton } from '../../components/Button.tsx';
import { Confirm } from '../../components/Dialog.tsx';
import { FormDialog } from '../../components/FormDialog.tsx';
import { TextBox } from '../../components/Inputs.tsx';
import { Pending, Placeholder } from '../../components/Placeholder.tsx';
import { Segments } from '../../components/Segments.tsx';
import { Table } from '../../components/Table.tsx';
import { callStation, useRefusal } from '../../connection/calls.ts';
import { useWatch } from '../../connection/watch.ts';
import { NumberBox, type TypedNumber } from '../../form/NumberBox.tsx';
import { useFormat } from '../../language/format.ts';
import { problemWith } from '../../language/say.ts';
import { useKnownCheck } from '../tune/inspection/KnownCheck.tsx';

/** A new one has no value yet. */
type Edited = { name: string; value: string | number | null; uses: number };

const USES_SHOWN = 5;

export function VariablesTab({ tabs }: { tabs: ReactNode }): ReactNode {
  const { t } = useTranslation();
  const format = useFormat();
  const refusal = useRefusal('variables.set');
  const { value: variables, error } = useWatch('variables.list', {});
  const allUses = useWatch('variables.uses', {}).value ?? [];
  const [edited, setEdited] = useState<Edited | null>(null);
  const [deleting, setDeleting] = useState<string | null>(null);
  const listed = Object.entries(variables ?? {}).sort(([a], [b]) => a.localeCompare(b));
  const columns = [
    { title: t('variables.name') },
    { title: t('variables.value') },
    { title: t('variables.uses') },
    { title: t('service.action'), hidden: true },
  ];

  const row = ([name, value]: [string, string | number]): ReactNode => {
    const uses = allUses
      .filter((use) => use.name === name)
      .map(({ recipe, device, field }) => `${recipe} › ${device} › ${field}`);
    const [first, rest] = [uses.slice(0, USES_SHOWN), uses.slice(USES_SHOWN)];
    return (
      <tr key={name}>
        <th scope="row">{name}</th>
        <td className="perishable">
          {typeof value === 'number' ? format.number(value) : `“${value}”`}
        </td>
        <td className="variable-uses">
          {first.join('\n') || <span className="soft">{t('variables.unused')}</span>}
          {rest.length > 0 && (
            <details>
              <summary>{t('variables.moreUses', { count: rest.length })}</summary>
              {rest.join('\n')}
            </details>
          )}
        </td>
        <td className="snug">
          <IconButton
            icon={PencilLine}
            label={t('variables.editNamed', { name })}
            disabledBecause={refusal}
            onPress={() => setEdited({ name, value, uses: uses.length })}
          />
          <IconButton
            icon={Trash2}
            label={t('variables.deleteNamed', { name })}
            disabledBecause={refusal ?? (uses.length > 0 && t('variables.inUse'))}
            onPress={() => setDeleting(name)}
          />
        </td>
      </tr>
    );
  };
  return (
    <>
      <div className="row">
        <div className="spread">{tabs}</div>
        <Button
          look="primary"
          icon={Plus}
          disabledBecause={refusal}
          onPress={() => setEdited({ name: '', value: null, uses: 0 })}
        >
          {t('variables.add')}
        </Button>
      </div>
      <div className="panel sheet">
        {!variables && <Pending error={error} />}
        {variables && listed.length === 0 && (
          <Placeholder icon={Variable} title={t('variables.none')} hint={t('variables.noneHint')} />
        )}
        {listed.length > 0 && (
          <Table label={t('library.tabs.variables')} columns={columns}>
            {listed.map(row)}
          </Table>
        )}
      </div>
      {edited && <VariableDialog before={edited} onClose={() => setEdited(null)} />}
      {deleting !== null && (
        <Confirm
          title={t('variables.deleteTitle', { name: deleting })}
          verb={t('library.delete')}
          disabledBecause={refusal}
          onConfirm={() => callStation('variables.delete', { name: deleting })}
          onClose={() => setDeleting(null)}
        >
          {t('variables.deleteHint')}
        </Confirm>
      )}
    </>
  );
}

function VariableDialog({ before, onClose }: { before: Edited; onClose(): void }): ReactNode {
  const { t } = useTranslation();
  const isNew = before.value === null;
  const [name, setName] = useState(before.name);
  const [kind, setKind] = useState<'number' | 'text'>(
    typeof before.value === 'string' ? 'text' : 'number',
  );
  const [text, setText] = useState(String(before.value ?? ''));
  const [number, setNumber] = useState<TypedNumber>({
    value: typeof before.value === 'number' ? before.value : null,
  });
  const badName = problemWith(Name, name);
  const value = kind === 'number' ? number.value : text;
  const hasValue = kind === 'text' || (number.value !== null && !number.problem);
  const check = useKnownCheck();
  const save = async (): Promise<void> => {
    if (value === null) return;
    if (!isNew && !(await check.passes({ kind: 'variable', name, value }))) return;
    await callStation('variables.set', { name, value, ifValue: before.value });
    onClose();
  };
  return (
    <FormDialog
      title={isNew ? t('variables.add') : t('variables.editNamed', { name })}
      verb={t('library.save')}
      complete={!badName && hasValue}
      onSubmit={save}
      onClose={onClose}
    >
      {isNew && (
        <TextBox
          autoFocus
          label={t('variables.name')}
          value={name}
          problem={name && badName}
          onChange={setName}
        />
      )}
      <Segments
        label={t('variables.kind')}
        value={kind}
        options={[
          ['number', t('variables.number')],
          ['text', t('variables.text')],
        ]}
        onChange={setKind}
      />
      {kind === 'number' ? (
        <NumberBox
          autoFocus={!isNew}
          label={t('variables.value')}
          range={{}}
          typed={number}
          onChange={setNumber}
        />
      ) : (
        <TextBox autoFocus={!isNew} label={t('variables.value')} value={text} onChange={setText} />
      )}
      {before.uses > 0 && <p className="soft">{t('variables.atOnce', { count: before.uses })}</p>}
      {check.status}
    </FormDialog>
  );
}
