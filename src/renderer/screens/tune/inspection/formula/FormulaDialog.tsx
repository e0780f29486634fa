import { type ReactNode, useId, useState } from 'react';
import { useTranslation } from 'react-i18next';
import { parseFormula } from '../../../../../shared/formula/formula.ts';
import { useAction } from '../../../../components/action.ts';
import { Button } from '../../../../components/Button.tsx';
import { Dialog } from '../../../../components/Dialog.tsx';
import { Keyboard } from '../../../../components/Keyboard.tsx';
import { Note } from '../../../../components/Note.tsx';
import { Segments } from '../../../../components/Segments.tsx';
import { useWatch } from '../../../../connection/watch.ts';
import { callUndoably } from '../../steps.ts';
import type { ToolProps } from '../setup.ts';
import { useCaret } from './caret.ts';
import { Keypad } from './Keypad.tsx';
import { storedFormula, VARIABLE_SIGN } from './names.ts';
import { FunctionPicker, NamePicker } from './Pickers.tsx';
import { PreviewLine } from './PreviewLine.tsx';
import { previewOf, type Variables, variablesFor } from './preview.ts';

const TABS = ['names', 'functions', 'letters'] as const;

/** Stores the formula together with the variables that it names, and no others, as one step for Undo. */
async function store(
  { setup: { tuning, tools }, tool }: ToolProps,
  variables: Variables,
  shown: string,
): Promise<void> {
  const formula = storedFormula(tools, shown.trim());
  const { names } = parseFormula(formula);
  const used = [...variables]
    .filter(([name]) => names.includes(VARIABLE_SIGN + name))
    .map(([name, { stored }]) => [name, stored]);
  const changes = [
    { path: ['tools', tool.id, 'formula'], value: formula },
    {
      path: ['tools', tool.id, 'variables'],
      ...(used.length > 0 && { value: Object.fromEntries(used) }),
    },
  ];
  await tuning.edits.settled();
  await callUndoably('draft.editDevice', { deviceId: tuning.device.id, changes });
}

export function FormulaDialog({
  initial,
  onClose,
  ...props
}: ToolProps & { initial: string; onClose(): void }): ReactNode {
  const { t } = useTranslation();
  const previewId = useId();
  const [text, setText] = useState(initial);
  const [tab, setTab] = useState<(typeof TABS)[number]>('names');
  const caret = useCaret(setText);
  const variables = variablesFor(props, useWatch('variables.list', {}).value ?? {});
  const preview = previewOf(props, variables, text);
  const apply = useAction(() => store(props, variables, text).then(onClose));
  const isUnfit = preview.state === 'empty' || preview.state === 'wrong';

  const actions = (
    <>
      <Button onPress={onClose}>{t('app.cancel')}</Button>
      <Button
        look="primary"
        disabledBecause={props.setup.whyNot ?? (isUnfit && t('formula.mendFirst'))}
        isPending={apply.busy}
        onPress={apply.run}
      >
        {t('formula.apply')}
      </Button>
    </>
  );
  return (
    <Dialog title={props.tool.name} size="widest" firm actions={actions} onClose={onClose}>
      <div className="box">
        <textarea
          ref={caret.box}
          className="formula-text"
          autoFocus
          rows={3}
          // The dialog has its own keys, which the system's keyboard would cover.
          inputMode="none"
          spellCheck={false}
          aria-label={t('formula.title')}
          aria-describedby={previewId}
          aria-invalid={preview.state === 'wrong'}
          value={text}
          onChange={(event) => setText(event.target.value)}
        />
      </div>
      <PreviewLine id={previewId} preview={preview} text={text} />
      {apply.error && <Note tone="error">{apply.error.message}</Note>}
      <Segments
        label={t('formula.insert')}
        value={tab}
        options={TABS.map((name) => [name, t(`formula.tabs.${name}`)])}
        onChange={(next) => {
          setTab(next);
          // The letters go to whatever has the focus.
          caret.box.current?.focus();
        }}
      />
      <div className="formula-inserts" data-tab={tab}>
        {tab === 'names' && <NamePicker {...props} caret={caret} variables={variables} />}
        {tab === 'functions' && <FunctionPicker caret={caret} />}
        {tab === 'letters' ? <Keyboard start="open" /> : <Keypad caret={caret} />}
      </div>
    </Dialog>
  );
}
