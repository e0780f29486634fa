import { Square, SquareCheck, SquareMinus } from 'lucide-react';
import type { ReactNode } from 'react';
import { Checkbox, type CheckboxProps } from 'react-aria-components';

/** Without children it needs an `aria-label`. */
export function Check({
  children,
  ...props
}: Omit<CheckboxProps, 'children'> & { children?: ReactNode }): ReactNode {
  const Mark = props.isIndeterminate ? SquareMinus : props.isSelected ? SquareCheck : Square;
  return (
    <Checkbox {...props} className="check">
      <Mark />
      {children}
    </Checkbox>
  );
}
