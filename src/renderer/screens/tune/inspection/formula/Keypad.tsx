import { ArrowLeft, ArrowRight, Delete } from 'lucide-react';
import type { ReactNode } from 'react';
import { useTranslation } from 'react-i18next';
import { Button } from '../../../../components/Button.tsx';
import type { Caret } from './caret.ts';

/** What each key types, with the spaces that go around it. */
const KEYS = [
  ['7', '8', '9', ' / ', ' < ', ' <= '],
  ['4', '5', '6', ' * ', ' > ', ' >= '],
  ['1', '2', '3', ' - ', ' == ', ' != '],
  ['0', '.', ', ', ' + ', ' and ', ' or '],
  ['(', ')', '"'],
].flat();

/** A real keyboard has all of these keys, so Tab skips them. */
const ON_SCREEN = { preventFocusOnPress: true, excludeFromTabOrder: true };

export function Keypad({ caret }: { caret: Caret }): ReactNode {
  const { t } = useTranslation();
  return (
    <fieldset className="keyboard formula-keys" aria-label={t('formula.keys')}>
      {KEYS.map((key) => (
        <Button key={key} {...ON_SCREEN} onPress={() => caret.insert(key)}>
          {key.trim()}
        </Button>
      ))}
      <Button
        {...ON_SCREEN}
        icon={ArrowLeft}
        aria-label={t('formula.left')}
        onPress={() => caret.move(-1)}
      />
      <Button
        {...ON_SCREEN}
        icon={ArrowRight}
        aria-label={t('formula.right')}
        onPress={() => caret.move(1)}
      />
      <Button
        {...ON_SCREEN}
        icon={Delete}
        aria-label={t('keyboard.backspace')}
        onPress={caret.erase}
      />
    </fieldset>
  );
}
