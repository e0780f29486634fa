import { type ReactNode, type Ref, useEffect, useImperativeHandle, useRef } from 'react';
import { isObject, type JsonObject } from '../../shared/json.ts';
import { sandboxPage } from '../../shared/link.ts';
import { useTheme } from '../frame/theme.ts';

export interface SandboxHandle {
  send(message: object): void;
}

interface Props {
  title: string;
  html: string;
  /** Given to a panel, whose scripts may then run. Without it none does. */
  station?: object | undefined;
  onMessage(message: JsonObject, frame: SandboxHandle): void;
  ref?: Ref<SandboxHandle>;
}

const TOKENS = [
  'panel',
  'sunken',
  'line',
  'text',
  'text-soft',
  'accent',
  'warning',
  'warning-tint',
  'error',
  'pass',
];

/** The theme's colours as CSS variables, on the screen only, so that a print is black on white. */
function themeStyle(theme: string): string {
  const computed = getComputedStyle(document.documentElement);
  const variables = TOKENS.map(
    (name) => `--${name}:${computed.getPropertyValue(`--${name}`)}`,
  ).join(';');
  return `@media screen{:root{color-scheme:${theme};${variables};background:var(--panel);color:var(--text);font:15px/1.5 system-ui,sans-serif}}`;
}

/** Shows HTML that is not ours. It has no origin and no network, and speaks to this page alone. */
export function Sandbox({ title, html, station, onMessage, ref }: Props): ReactNode {
  const theme = useTheme();
  const isPanel = station !== undefined;
  const frame = useRef<HTMLIFrameElement>(null);
  const handle: SandboxHandle = {
    send: (message) => frame.current?.contentWindow?.postMessage(message, '*'),
  };
  useImperativeHandle(ref, () => handle);
  // A page is replaced within its frame, which keeps the reader's place. A panel starts anew.
  useEffect(() => {
    const page = { html, style: themeStyle(theme) };
    if (!isPanel) frame.current?.contentWindow?.postMessage(page, '*');
  }, [html, theme, isPanel]);
  useEffect(() => {
    const hear = ({ source, data }: MessageEvent): void => {
      if (source !== frame.current?.contentWindow || !isObject(data)) return;
      if (data.op === 'ready') handle.send({ html, station, style: themeStyle(theme) });
      else onMessage(data, handle);
    };
    addEventListener('message', hear);
    return () => removeEventListener('message', hear);
  });
  return (
    <iframe
      key={isPanel ? `${theme} ${JSON.stringify(station)} ${html}` : 'page'}
      ref={frame}
      className="sandbox"
      title={title}
      src={`.${sandboxPage.path}`}
      sandbox="allow-scripts allow-modals"
    />
  );
}
