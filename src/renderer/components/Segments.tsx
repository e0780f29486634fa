import type { AriaAttributes, ReactNode } from 'react';
import { ToggleButton, ToggleButtonGroup } from 'react-aria-components';

interface Props<Value extends string> {
  /** A name, or the attributes that tie it to a label on the screen. */
  label: string | AriaAttributes;
  value: Value | undefined;
  options: readonly (readonly [value: Value, title: string])[];
  disabled?: boolean;
  onChange(value: NoInfer<Value>): void;
}

/** One of a few, side by side. */
export function Segments<Value extends string>(props: Props<Value>): ReactNode {
  return (
    <ToggleButtonGroup
      className="segments"
      {...(typeof props.label === 'string' ? { 'aria-label': props.label } : props.label)}
      disallowEmptySelection
      isDisabled={props.disabled}
      selectedKeys={props.value === undefined ? [] : [props.value]}
      onSelectionChange={([key]) => props.onChange(key as Value)}
    >
      {props.options.map(([value, title]) => (
        <ToggleButton key={value} id={value} className="segment">
          {title}
        </ToggleButton>
      ))}
    </ToggleButtonGroup>
  );
}
