import type { ReactNode } from 'react';
import { useTranslation } from 'react-i18next';
import type { Page } from '../../shared/contract/pages.ts';
import { Sandbox } from '../components/Sandbox.tsx';

interface Props {
  page: Page;
  /** Without it, links do nothing. */
  onOpen?(name: string): void;
}

/** A link to another page is its name, or its route. The station opens nothing else. */
function nameIn(href: string): string | undefined {
  const name = /^(?:\/page[/:])?([^/:?#.]+)(?:[?#].*)?$/.exec(href)?.[1];
  try {
    return name && decodeURIComponent(name);
  } catch {
    return undefined;
  }
}

export function PageView({ page, onOpen }: Props): ReactNode {
  const { t } = useTranslation();
  return (
    <Sandbox
      key={page.name}
      title={t('instructions.page')}
      html={page.html}
      onMessage={({ op, href }) => {
        const name = op === 'link' ? nameIn(String(href)) : undefined;
        if (name) onOpen?.(name);
      }}
    />
  );
}
