import { type PointerEvent, type ReactNode, useEffect, useRef, useState } from 'react';
import { type ButtonProps, Tooltip, TooltipTrigger } from 'react-aria-components';

/** A sentence on why something cannot be done now. Anything empty means that it can. */
export type Reason = string | false | null | undefined;

const SHOW_MS = 6000;

interface Props extends Pick<ButtonProps, 'type' | 'form' | 'excludeFromTabOrder'> {
  reason: string;
  className?: string;
  children: ReactNode;
}

/**
 * A button that does nothing but say why, when it is tapped, pressed or pointed at. The browser's
 * own `disabled` would swallow the tap, and a touch panel has no other way to ask.
 */
export function DisabledButton({ reason, children, ...props }: Props): ReactNode {
  const button = useRef<HTMLButtonElement>(null);
  const [asked, setAsked] = useState(false);
  useEffect(() => {
    if (!asked) return;
    const fading = setTimeout(() => setAsked(false), SHOW_MS);
    return () => clearTimeout(fading);
  }, [asked]);
  const followMouse = (event: PointerEvent): void => {
    if (event.pointerType === 'mouse') setAsked(event.type === 'pointerenter');
  };
  const marks = Object.entries(props).filter(([name]) => /^(aria|data)-/.test(name));

  return (
    <TooltipTrigger isOpen={asked} onOpenChange={setAsked}>
      <button
        {...Object.fromEntries(marks)}
        ref={button}
        className={props.className ?? 'button'}
        // Enter in a form's field presses its submit button, and so asks for the reason too.
        type={props.type === 'submit' ? 'submit' : 'button'}
        form={props.form}
        tabIndex={props.excludeFromTabOrder ? -1 : undefined}
        aria-disabled
        aria-description={reason}
        data-disabled
        onClick={(event) => {
          event.preventDefault();
          setAsked(true);
        }}
        onPointerEnter={followMouse}
        onPointerLeave={followMouse}
        onBlur={() => setAsked(false)}
      >
        {children}
      </button>
      <Tooltip className="tooltip" data-reason triggerRef={button} offset={6}>
        {reason}
      </Tooltip>
    </TooltipTrigger>
  );
}
