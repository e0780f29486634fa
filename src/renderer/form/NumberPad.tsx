import { Delete, Diff, Eraser } from 'lucide-react';
import { type ReactNode, useRef, useState } from 'react';
import { useTranslation } from 'react-i18next';
import { decimalMarkOf } from '../../shared/numbers.ts';
import { Button } from '../components/Button.tsx';
import { Dialog } from '../components/Dialog.tsx';
import { useFormat } from '../language/format.ts';
import type { Field } from './fields.ts';
import type { NumberEntry } from './number-entry.ts';

interface Props {
  field: Field;
  initial: string;
  entry: NumberEntry;
  signed: boolean;
  onEnter(value: number): void;
  /** For a field that may be left empty. */
  onEmpty?: (() => void) | undefined;
  onClose(): void;
}

export function NumberPad(props: Props): ReactNode {
  const { field, initial, entry, signed, onEnter, onEmpty, onClose } = props;
  const { t } = useTranslation();
  const mark = decimalMarkOf(useFormat().locale);
  const [text, setText] = useState(initial.replace(/\s/g, ''));
  const [problem, setProblem] = useState<string | null>(null);
  /** As on a calculator, the first digit replaces the value shown. */
  const untouched = useRef(true);

  const edit = (next: string): void => {
    untouched.current = false;
    setText(next);
    setProblem(null);
  };
  const append = (key: string): void => {
    const before = untouched.current ? '' : text;
    if (key !== mark || !/[.,]/.test(before)) edit(before + key);
  };
  const empty = (): void => {
    onEmpty?.();
    onClose();
  };
  const enter = (): void => {
    if (onEmpty && text.trim() === '') {
      empty();
      return;
    }
    const result = entry.read(text);
    if (typeof result === 'string') {
      untouched.current = true;
      setProblem(result);
    } else {
      onEnter(result);
      onClose();
    }
  };
  const keys = (...labels: string[]): ReactNode =>
    labels.map((key) => (
      <Button key={key} preventFocusOnPress onPress={() => append(key)}>
        {key}
      </Button>
    ));

  return (
    <Dialog title={field.title} size="narrow" onClose={onClose}>
      <div className="pad-display">
        <div className="box number-box">
          <input
            autoFocus
            inputMode="none"
            value={text}
            aria-label={field.title}
            aria-invalid={problem !== null}
            onFocus={(event) => untouched.current && event.target.select()}
            onChange={(event) => edit(event.target.value)}
            onKeyDown={(event) => {
              if (event.key !== 'Enter') return;
              // Else the same key press reaches the button that gets the focus back.
              event.preventDefault();
              enter();
            }}
          />
          {field.unit && <span className="unit">{field.unit}</span>}
        </div>
        <p className={problem ? 'problem' : 'caption'} role="status">
          {problem ?? entry.limits}
        </p>
      </div>
      <div className="pad">
        {keys('7', '8', '9')}
        <Button
          icon={Delete}
          aria-label={t('pad.backspace')}
          preventFocusOnPress
          onPress={() => edit(text.slice(0, -1))}
        />
        {keys('4', '5', '6')}
        <Button data-word preventFocusOnPress onPress={() => edit('')}>
          {t('pad.clear')}
        </Button>
        {keys('1', '2', '3')}
        <Button data-word look="primary" onPress={enter}>
          {t('pad.enter')}
        </Button>
        <Button
          icon={Diff}
          aria-label={t('pad.sign')}
          disabledBecause={!signed && t('pad.unsigned')}
          preventFocusOnPress
          onPress={() => edit(text.startsWith('-') ? text.slice(1) : `-${text}`)}
        />
        {keys('0', mark)}
      </div>
      {onEmpty && (
        <div className="pad-empty">
          <Button icon={Eraser} onPress={empty}>
            {t(field.nullable || field.default === undefined ? 'pad.noValue' : 'pad.useDefault')}
          </Button>
        </div>
      )}
    </Dialog>
  );
}
