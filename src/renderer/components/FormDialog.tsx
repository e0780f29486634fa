import { type ReactNode, useId } from 'react';
import { useTranslation } from 'react-i18next';
import type { StationError } from '../../shared/errors.ts';
import { inSentences } from '../language/say.ts';
import { useAction } from './action.ts';
import { Button } from './Button.tsx';
import { Dialog } from './Dialog.tsx';
import { Keyboard } from './Keyboard.tsx';
import { Note } from './Note.tsx';

interface Props {
  title: string;
  /** The label of the button that sends it. */
  verb: string;
  complete: boolean;
  /** The dialog stays open, with the reason, if this rejects. */
  onSubmit(): Promise<unknown>;
  onClose(): void;
  children: ReactNode;
}

function reasonIn({ fields, message }: StationError): string {
  return fields.length > 0 ? inSentences(fields) : message;
}

/** A few fields, with an on-screen keyboard, that Enter or one button sends. */
export function FormDialog({ verb, complete, onSubmit, children, ...dialog }: Props): ReactNode {
  const { t } = useTranslation();
  const id = useId();
  const { run, busy, error } = useAction(onSubmit);
  const actions = (
    <>
      <Button onPress={dialog.onClose}>{t('app.cancel')}</Button>
      <Button
        look="primary"
        type="submit"
        form={id}
        disabledBecause={!complete && t('why.incomplete')}
        isPending={busy}
      >
        {verb}
      </Button>
    </>
  );
  return (
    <Dialog {...dialog} actions={actions}>
      <form
        id={id}
        className="stack"
        onSubmit={(event) => {
          event.preventDefault();
          run();
        }}
      >
        {children}
        {error && <Note tone="error">{reasonIn(error)}</Note>}
        <Keyboard />
      </form>
    </Dialog>
  );
}
