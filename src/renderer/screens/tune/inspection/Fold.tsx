import { ChevronDown, TriangleAlert } from 'lucide-react';
import { type ReactNode, useEffect, useRef } from 'react';
import { Button } from 'react-aria-components';
import type { ToolProps } from './setup.ts';

interface Props extends ToolProps {
  /** The param's key. While its fold is open, taps and drags on the image set that param. */
  param: string;
  title: string;
  summary: string;
  /** What is wrong with its value. */
  trouble?: string | undefined;
  /** For a fold that also opens by itself. */
  isOpen?: boolean;
  children: ReactNode;
}

/** A param in one line, which a tap unfolds. One is open at a time. */
export function Fold({ setup: { tuning }, tool, param, ...props }: Props): ReactNode {
  const { title, summary, trouble, isOpen = tuning.focus.param === param, children } = props;
  const fold = useRef<HTMLDivElement>(null);
  // One that opens by itself must not push what stands above it out of sight.
  const isOpenedByTap = isOpen && tuning.focus.param === param;
  useEffect(() => {
    if (isOpenedByTap) fold.current?.scrollIntoView({ block: 'nearest' });
  }, [isOpenedByTap]);
  // An empty key, unlike none, keeps a fold from opening by itself.
  const toggle = (): void =>
    tuning.setFocus({ part: 'tools', toolId: tool.id, param: isOpen ? '' : param });
  return (
    <div ref={fold} className="fold">
      <Button aria-expanded={isOpen} onPress={toggle}>
        <span className="spread">
          {title}
          <span className="caption">{summary}</span>
          {trouble && (
            <span className="caption fold-trouble">
              <TriangleAlert /> {trouble}
            </span>
          )}
        </span>
        <ChevronDown />
      </Button>
      {isOpen && <div className="fold-body">{children}</div>}
    </div>
  );
}
