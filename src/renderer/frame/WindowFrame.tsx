import type { ReactNode } from 'react';
import { useWindowState } from './desktop-window.ts';
import { FailurePage } from './FailurePage.tsx';
import { TitleBar } from './TitleBar.tsx';
import './window.css';

/** What the desktop window adds around every page. In a browser that is nothing. */
export function WindowFrame({ children }: { children: ReactNode }): ReactNode {
  const { showsControls, failure } = useWindowState();
  return (
    <>
      {showsControls && <TitleBar />}
      {failure ? <FailurePage failure={failure} /> : children}
    </>
  );
}
