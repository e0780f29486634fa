import { ArrowBigUp, CornerDownLeft, Delete, Keyboard as KeyboardIcon, Space } from 'lucide-react';
import { type ComponentProps, type ReactNode, useState } from 'react';
import { useTranslation } from 'react-i18next';
import { Button } from './Button.tsx';
import './keyboard.css';

const LAYOUTS = {
  lower: ['1234567890', 'qwertyuiop', 'asdfghjkl-', 'zxcvbnm_@.'],
  upper: ['1234567890', 'QWERTYUIOP', 'ASDFGHJKL-', 'ZXCVBNM_@.'],
  signs: ['!"#$%&\'()*', '+,/:;<=>?\\', '[]^`{|}~€§', 'äöüßáéíóúñ'],
};

/** Goes into whichever field has the focus, at its caret, as a real key would. */
const type = (text: string): unknown => document.execCommand('insertText', false, text);

function Key(props: ComponentProps<typeof Button>): ReactNode {
  return <Button {...props} preventFocusOnPress excludeFromTabOrder />;
}

interface Props {
  start?: 'open' | 'closed';
  /** Adds a key for a new line. */
  multiline?: boolean;
}

/** For panels that have no keyboard. Without `start`, it is open where the pointer is a finger. */
export function Keyboard({ start, multiline }: Props): ReactNode {
  const { t } = useTranslation();
  const [open, setOpen] = useState(() =>
    start ? start === 'open' : matchMedia('(pointer: coarse)').matches,
  );
  const [layout, setLayout] = useState<keyof typeof LAYOUTS>('lower');
  const toggle = (to: typeof layout) => () => setLayout(layout === to ? 'lower' : to);
  if (!open) {
    return (
      <Key look="quiet" icon={KeyboardIcon} onPress={() => setOpen(true)}>
        {t('keyboard.show')}
      </Key>
    );
  }
  return (
    <fieldset className="keyboard" aria-label={t('keyboard.title')}>
      {[...LAYOUTS[layout].join('')].map((character) => (
        <Key key={character} onPress={() => type(character)}>
          {character}
        </Key>
      ))}
      <div className="keyboard-row">
        <Key
          icon={ArrowBigUp}
          aria-label={t('keyboard.capitals')}
          aria-pressed={layout === 'upper'}
          onPress={toggle('upper')}
        />
        <Key aria-pressed={layout === 'signs'} onPress={toggle('signs')}>
          {t('keyboard.signs')}
        </Key>
        <Key icon={Space} aria-label={t('keyboard.space')} onPress={() => type(' ')} />
        <Key
          icon={Delete}
          aria-label={t('keyboard.backspace')}
          onPress={() => document.execCommand('delete')}
        />
        {multiline && (
          <Key
            icon={CornerDownLeft}
            aria-label={t('keyboard.newLine')}
            onPress={() => type('\n')}
          />
        )}
      </div>
    </fieldset>
  );
}
