import { Search, X } from 'lucide-react';
import type { ReactNode } from 'react';
import {
  FieldError,
  Input,
  Label,
  SearchField,
  type SearchFieldProps,
  TextField,
  type TextFieldProps,
} from 'react-aria-components';
import { useTranslation } from 'react-i18next';
import { say } from '../language/say.ts';
import { Button } from './Button.tsx';
import { type TouchProps, useTextPad } from './TextPad.tsx';

interface SearchBoxProps extends SearchFieldProps {
  label: string;
  value: string;
  onChange(value: string): void;
}

export function SearchBox({ label, ...props }: SearchBoxProps): ReactNode {
  const { t } = useTranslation();
  const { touchProps, pad } = useTextPad({
    title: label,
    verb: t('keyboard.search'),
    initial: props.value,
    maxLength: props.maxLength,
    onEnter: props.onChange,
  });
  return (
    <>
      <SearchField {...props} className="box search" aria-label={label}>
        <Search />
        <Input {...touchProps} placeholder={label} />
        <Button look="quiet" icon={X} aria-label={t('app.clearSearch')} data-icon-only />
      </SearchField>
      {pad}
    </>
  );
}

interface TextBoxProps extends TextFieldProps {
  label: string;
  problem?: string | undefined;
  /** From `useTextPad`, for a box that has no keyboard beside it. */
  touchProps?: TouchProps;
}

export function TextBox({ label, problem, touchProps, ...props }: TextBoxProps): ReactNode {
  return (
    <TextField {...props} className="labelled" isInvalid={!!problem} validationBehavior="aria">
      <Label>{label}</Label>
      <div className="box">
        <Input {...touchProps} autoComplete="off" />
      </div>
      <FieldError className="problem">{say(problem)}</FieldError>
    </TextField>
  );
}

interface SelectProps<Value extends string> {
  label: string;
  value: Value;
  options: readonly (readonly [value: Value, title: string])[];
  disabled?: boolean;
  onChange(value: NoInfer<Value>): void;
}

/** The label is for screen readers: the chosen option must speak for itself. */
export function Select<Value extends string>({
  label,
  options,
  onChange,
  ...props
}: SelectProps<Value>): ReactNode {
  return (
    <select
      {...props}
      className="box plain-select"
      aria-label={label}
      onChange={(event) => onChange(event.target.value as Value)}
    >
      {options.map(([value, title]) => (
        <option key={value} value={value}>
          {title}
        </option>
      ))}
    </select>
  );
}
