import { type ChangeEvent, type KeyboardEvent, useState } from 'react';
import type { Json } from '../../shared/json.ts';
import type { Reason } from '../components/DisabledButton.tsx';
import type { Field } from './fields.ts';

export interface ControlProps {
  field: Field;
  value: Json | undefined;
  disabledBecause?: Reason;
  /** For the element that the field's label names. */
  labelling: { id: string; 'aria-labelledby': string; 'aria-describedby': string };
  invalid: boolean;
  /** Undefined leaves the field out, so that its default applies. */
  onChange(value: Json | undefined): void;
  /** Reports input that could not be sent, or with null that it has been given up. */
  onProblem(problem: string | null): void;
}

/** What an emptied field holds. */
export function emptyValueOf(field: Field): null | undefined {
  return field.nullable ? null : undefined;
}

type TextElement = HTMLInputElement | HTMLTextAreaElement;

interface Typing {
  inputProps: ControlProps['labelling'] & {
    value: string;
    disabled: boolean;
    spellCheck: false;
    autoComplete: 'off';
    'aria-invalid': boolean;
    onChange(event: ChangeEvent<TextElement>): void;
    onBlur(): void;
    onKeyDown(event: KeyboardEvent<TextElement>): void;
  };
  /** Drops what was typed, as when the value is set in another way. */
  abandon(): void;
  /** Takes a whole text, as if it had been typed and entered. */
  enter(text: string): void;
}

/**
 * Text that is the user's own while they type, whatever the station says meanwhile. Enter or
 * leaving the field submits it and Escape gives it up. If `submit` returns a problem, or the
 * station refuses the value, the text stays to be mended.
 */
export function useTyping(
  { labelling, disabledBecause, invalid, onProblem }: ControlProps,
  shown: string,
  submit: (text: string) => string | undefined,
): Typing {
  const [typed, setTyped] = useState<string | null>(null);
  const [rejected, setRejected] = useState(false);
  // The problem was settled from outside, as by a revert, so the text that caused it goes too.
  if (rejected && !invalid) {
    setRejected(false);
    setTyped(null);
  }
  const abandon = (): void => {
    setTyped(null);
    onProblem(null);
  };
  const enter = (text: string): void => {
    const problem = text === shown && !invalid ? undefined : submit(text);
    setRejected(problem !== undefined);
    setTyped(problem ? text : null);
    if (problem) onProblem(problem);
  };
  const finish = (): void => {
    if (typed !== null) enter(typed);
  };
  const inputProps: Typing['inputProps'] = {
    ...labelling,
    value: typed ?? shown,
    disabled: Boolean(disabledBecause),
    spellCheck: false,
    autoComplete: 'off',
    'aria-invalid': invalid,
    onChange: (event) => setTyped(event.target.value),
    onBlur: finish,
    onKeyDown(event) {
      if (event.key === 'Enter' && event.currentTarget instanceof HTMLInputElement) finish();
      if (event.key === 'Escape' && (typed !== null || invalid)) {
        event.stopPropagation();
        abandon();
      }
    },
  };
  return { inputProps, abandon, enter };
}
