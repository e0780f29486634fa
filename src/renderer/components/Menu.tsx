import { EllipsisVertical, type LucideIcon } from 'lucide-react';
import type { ReactNode } from 'react';
import { Menu as AriaMenu, MenuItem, MenuTrigger, Popover } from 'react-aria-components';
import { Button } from './Button.tsx';

export interface MenuEntry {
  title: string;
  icon: LucideIcon;
  disabled?: boolean;
  run(): void;
}

/** What is needed less often, behind one button. */
export function Menu({ label, entries }: { label: string; entries: MenuEntry[] }): ReactNode {
  return (
    <MenuTrigger>
      <Button look="quiet" icon={EllipsisVertical} aria-label={label} data-icon-only />
      <Popover className="select-list menu" placement="bottom end" offset={4}>
        <AriaMenu className="options">
          {entries.map(({ title, icon: Icon, disabled, run }) => (
            <MenuItem
              key={title}
              className="option"
              textValue={title}
              isDisabled={disabled}
              onAction={run}
            >
              <Icon />
              {title}
            </MenuItem>
          ))}
        </AriaMenu>
      </Popover>
    </MenuTrigger>
  );
}
