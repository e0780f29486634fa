import { Check, Languages } from 'lucide-react';
import type { ReactNode } from 'react';
import { Menu, MenuItem, MenuTrigger, Popover } from 'react-aria-components';
import { useTranslation } from 'react-i18next';
import { Button } from '../components/Button.tsx';
import { useWatch } from '../connection/watch.ts';
import { chooseLanguage, nameOfLanguage } from './translation.ts';

export function LanguageMenu(): ReactNode {
  const { t, i18n } = useTranslation();
  const codes = useWatch('languages.list', {}).value?.codes ?? [i18n.language];
  return (
    <MenuTrigger>
      <Button look="quiet" icon={Languages} aria-label={t('bar.language')} data-icon-only />
      <Popover className="select-list menu" placement="bottom end" offset={4}>
        <Menu className="options" selectionMode="single" selectedKeys={[i18n.language]}>
          {codes.map((code) => (
            <MenuItem
              key={code}
              id={code}
              className="option"
              textValue={nameOfLanguage(code)}
              onAction={() => chooseLanguage(code)}
            >
              <span className="spread" lang={code}>
                {nameOfLanguage(code)}
              </span>
              {code === i18n.language && <Check />}
            </MenuItem>
          ))}
        </Menu>
      </Popover>
    </MenuTrigger>
  );
}
