import { type RefObject, useEffect, useRef } from 'react';
import { withNames } from '../../../../../shared/formula/tokens.ts';

/** Edits the formula's box at its caret, for keys on the screen. Each gives the box the focus. */
export interface Caret {
  box: RefObject<HTMLTextAreaElement | null>;
  /** The caret comes to stand between the two, and so does what was selected if there is an `after`. */
  insert(before: string, after?: string): void;
  erase(): void;
  move(direction: -1 | 1): void;
}

/** Where a step from `at` ends. A name in braces is one step. */
function stepFrom(text: string, at: number, direction: -1 | 1): number {
  let to = Math.min(text.length, Math.max(0, at + direction));
  withNames(text, (name, start) => {
    const end = start + name.length + '{}'.length;
    if (start < to && to < end) to = direction < 0 ? start : end;
    return name;
  });
  return to;
}

export function useCaret(onChange: (text: string) => void): Caret {
  const box = useRef<HTMLTextAreaElement>(null);
  // A browser would start with the caret before the text.
  useEffect(() => {
    const end = box.current?.value.length ?? 0;
    box.current?.setSelectionRange(end, end);
  }, []);
  const edit = (work: (element: HTMLTextAreaElement, from: number, to: number) => void): void => {
    if (!box.current) return;
    box.current.focus();
    work(box.current, box.current.selectionStart, box.current.selectionEnd);
    onChange(box.current.value);
  };
  return {
    box,
    insert: (before, after = '') =>
      edit((element, from, to) => {
        const head = before + (after && element.value.slice(from, to));
        element.setRangeText(head + after, from, to);
        element.setSelectionRange(from + head.length, from + head.length);
      }),
    erase: () =>
      edit((element, from, to) =>
        element.setRangeText('', from < to ? from : stepFrom(element.value, from, -1), to, 'end'),
      ),
    move: (direction) =>
      edit((element, from, to) => {
        const at = stepFrom(element.value, direction < 0 ? from : to, direction);
        element.setSelectionRange(at, at);
      }),
  };
}
