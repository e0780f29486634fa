import type { ReactNode } from 'react';
import { linkTo, type ScreenName } from '../frame/navigation.ts';

interface Props {
  screen: ScreenName;
  label: string;
  tabs: (readonly [name: string, title: string])[];
  chosen: string;
}

/** The parts of a screen. Each has an address of its own. */
export function Tabs({ screen, label, tabs, chosen }: Props): ReactNode {
  return (
    <nav className="tabs" aria-label={label}>
      {tabs.map(([name, title]) => (
        <a
          key={name}
          href={`${linkTo(screen)}/${name}`}
          aria-current={name === chosen ? 'page' : undefined}
          draggable={false}
        >
          {title}
        </a>
      ))}
    </nav>
  );
}
