import { EllipsisVertical, type LucideIcon } from 'lucide-react';
import type { ReactNode } from 'react';
import { Menu as AriaMenu, MenuItem, MenuTrigger, Popover, Text } from 'react-aria-components';
import { Button } from './Button.tsx';
import type { Reason } from './DisabledButton.tsx';

export interface MenuEntry {
  title: string;
  icon: LucideIcon;
  disabledBecause?: Reason;
  run(): void;
}

/** What is needed less often, behind one button. */
export function Menu({ label, entries }: { label: string; entries: MenuEntry[] }): ReactNode {
  return (
    <MenuTrigger>
      <Button look="quiet" icon={EllipsisVertical} aria-label={label} data-icon-only />
      <Popover className="select-list menu" placement="bottom end" offset={4}>
        <AriaMenu className="options">
          {entries.map(({ title, icon: Icon, disabledBecause, run }) => (
            <MenuItem
              key={title}
              className="option"
              textValue={title}
              isDisabled={Boolean(disabledBecause)}
              onAction={run}
            >
              <Icon />
              <span className="menu-words">
                <Text slot="label">{title}</Text>
                {disabledBecause && (
                  <Text slot="description" className="caption">
                    {disabledBecause}
                  </Text>
                )}
              </span>
            </MenuItem>
          ))}
        </AriaMenu>
      </Popover>
    </MenuTrigger>
  );
}
