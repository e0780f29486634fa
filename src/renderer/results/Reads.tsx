import { Fragment, type ReactNode } from 'react';
import { useTranslation } from 'react-i18next';
import type { ToolOutcome } from '../../shared/contract/inspection.ts';
import { titleFromKey } from '../form/fields.ts';
import { say } from '../language/say.ts';

const TITLED = ['text', 'expected', 'symbology', 'gtin', 'lot', 'expiry', 'serial'] as const;

/** The separator of GS1 fields has no glyph. */
export const visible = (text: string): string => text.replaceAll('\x1d', '<GS>');

/** Each thing that a tool has read, with its texts by name. */
export function Reads({ tool: { reads, text } }: { tool: ToolOutcome }): ReactNode {
  const { t } = useTranslation();
  const titleOf = (name: string): string => {
    const titled = TITLED.find((other) => other === name);
    return titled ? t(`results.read.${titled}`) : say(titleFromKey(name));
  };
  return (reads ?? (text === undefined ? [] : [{ text }])).map((read, at) => (
    <dl key={at} className="figures read">
      {Object.entries(read).map(([name, value]) => (
        <Fragment key={name}>
          <dt>{titleOf(name)}</dt>
          <dd>{visible(value)}</dd>
        </Fragment>
      ))}
    </dl>
  ));
}
