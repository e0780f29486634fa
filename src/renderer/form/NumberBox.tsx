import { type FormEvent, type ReactNode, useEffect, useRef } from 'react';
import { FieldRow } from './FieldRow.tsx';
import type { Field } from './fields.ts';
import { useNumberEntry } from './number-entry.ts';
import type { Range } from './range.ts';
import './number-box.css';

/** What a number box holds. While there is a `problem`, it shows a text that is not `value`. */
export interface TypedNumber {
  value: number | null;
  problem?: string | undefined;
}

interface Props {
  label: string;
  unit?: string;
  range: Range;
  /** Whether it may be left empty. */
  optional?: boolean;
  autoFocus?: boolean;
  typed: TypedNumber;
  onChange(typed: TypedNumber): void;
}

/** The number field of a device's form, for a number that is no param. */
export function NumberBox(props: Props): ReactNode {
  const { label, unit, range, optional = false, autoFocus, typed, onChange } = props;
  const field: Field = {
    path: [],
    key: label,
    title: label,
    unit,
    control: { kind: 'number', range, slider: null },
    required: !optional,
    nullable: optional,
    enclosing: [],
  };
  const box = useRef<HTMLDivElement>(null);
  useEffect(() => {
    if (autoFocus) box.current?.querySelector('input')?.focus();
  }, [autoFocus]);
  const entry = useNumberEntry(field);
  // Enter also submits a dialog, which must have shown by then what the number would do.
  const followTyping = ({ target, currentTarget }: FormEvent): void => {
    if (!(target instanceof HTMLInputElement && currentTarget.contains(target))) return;
    const value = entry.read(target.value);
    if (typeof value === 'number' && !typed.problem) onChange({ value });
  };
  return (
    <div ref={box} className="lone-number" onChange={followTyping}>
      <FieldRow
        field={field}
        value={typed.value}
        problem={typed.problem}
        onChange={(value) => onChange({ value: typeof value === 'number' ? value : null })}
        onProblem={(problem) => onChange({ value: typed.value, problem: problem ?? undefined })}
      />
    </div>
  );
}
