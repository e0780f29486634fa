import type { ReactNode } from 'react';
import { FieldRow } from './FieldRow.tsx';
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
  typed: TypedNumber;
  onChange(typed: TypedNumber): void;
}

/** The number field of a device's form, for a number that is no param. */
export function NumberBox(props: Props): ReactNode {
  const { label, unit, range, optional = false, typed, onChange } = props;
  return (
    <div className="lone-number">
      <FieldRow
        field={{
          path: [],
          key: label,
          title: label,
          unit,
          control: { kind: 'number', range, slider: null },
          required: !optional,
          nullable: optional,
          enclosing: [],
        }}
        value={typed.value}
        disabled={false}
        problem={typed.problem}
        onChange={(value) => onChange({ value: typeof value === 'number' ? value : null })}
        onProblem={(problem) => onChange({ value: typed.value, problem: problem ?? undefined })}
      />
    </div>
  );
}
