import { type DOMAttributes, type ReactNode, useRef, useState } from 'react';
import { useTranslation } from 'react-i18next';
import { Button } from './Button.tsx';
import { Dialog } from './Dialog.tsx';
import { Keyboard } from './Keyboard.tsx';

interface Entry {
  title: string;
  /** The label of the button that takes the text. */
  verb: string;
  initial: string;
  secret?: boolean;
  maxLength?: number | undefined;
  onEnter(text: string): void;
}

export type TouchProps = Pick<DOMAttributes<HTMLElement>, 'onPointerDown' | 'onClick'>;

interface Pad {
  touchProps: TouchProps;
  pad: ReactNode;
}

/** A field with no room for a keyboard beside it opens one in a dialog, when a finger taps it. */
export function useTextPad(entry: Entry): Pad {
  const [open, setOpen] = useState(false);
  const touched = useRef(false);
  return {
    touchProps: {
      onPointerDown(event) {
        touched.current = event.pointerType !== 'mouse';
        // With the focus, the field would raise the system's keyboard again when the pad closes.
        if (touched.current) event.preventDefault();
      },
      onClick: () => setOpen(touched.current),
    },
    pad: open && <TextPad {...entry} onClose={() => setOpen(false)} />,
  };
}

function TextPad(props: Entry & { onClose(): void }): ReactNode {
  const { title, verb, initial, secret, maxLength, onEnter, onClose } = props;
  const { t } = useTranslation();
  const [text, setText] = useState(initial);
  const enter = (): void => {
    if (text !== initial) onEnter(text);
    onClose();
  };
  const actions = (
    <>
      <Button onPress={onClose}>{t('app.cancel')}</Button>
      <Button look="primary" onPress={enter}>
        {verb}
      </Button>
    </>
  );
  return (
    <Dialog title={title} firm actions={actions} onClose={onClose}>
      <div className="box">
        <input
          autoFocus
          type={secret ? 'password' : 'text'}
          autoComplete={secret ? 'new-password' : 'off'}
          spellCheck={false}
          maxLength={maxLength}
          aria-label={title}
          value={text}
          onChange={(event) => setText(event.target.value)}
          onKeyDown={(event) => {
            if (event.key !== 'Enter') return;
            // Else the same key press reaches whatever gets the focus back.
            event.preventDefault();
            enter();
          }}
        />
      </div>
      <Keyboard start="open" />
    </Dialog>
  );
}
