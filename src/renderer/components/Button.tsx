import type { LucideIcon } from 'lucide-react';
import type { ReactNode } from 'react';
import {
  Button as AriaButton,
  type ButtonProps,
  Tooltip,
  TooltipTrigger,
} from 'react-aria-components';
import { DisabledButton, type Reason } from './DisabledButton.tsx';
import './controls.css';
import './lists.css';

interface Props extends Omit<ButtonProps, 'children' | 'className' | 'isDisabled'> {
  look?: 'plain' | 'primary' | 'danger' | 'quiet';
  icon?: LucideIcon;
  disabledBecause?: Reason;
  children?: ReactNode;
}

export function Button({
  look = 'plain',
  icon: Icon,
  disabledBecause,
  children,
  ...props
}: Props): ReactNode {
  const face = (
    <>
      {Icon && <Icon />}
      {children && <span>{children}</span>}
    </>
  );
  if (disabledBecause) {
    return (
      <DisabledButton {...props} reason={disabledBecause} data-look={look}>
        {face}
      </DisabledButton>
    );
  }
  return (
    <AriaButton {...props} className="button" data-look={look}>
      {face}
    </AriaButton>
  );
}

export function IconButton({
  label,
  ...props
}: Omit<Props, 'children'> & { icon: LucideIcon; label: string }): ReactNode {
  return (
    <TooltipTrigger delay={700} closeDelay={0}>
      <Button look="quiet" aria-label={label} data-icon-only {...props} />
      <Tooltip className="tooltip" offset={6}>
        {label}
      </Tooltip>
    </TooltipTrigger>
  );
}
