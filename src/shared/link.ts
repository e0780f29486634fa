import type { Unsubscribe } from './emitter.ts';
import type { Phrase } from './phrase.ts';

export type LinkMessage = string | Uint8Array;

/** An ordered two-way pipe of messages: a WebSocket, a MessagePort or a local socket. */
export interface Link {
  /** Does nothing once the link has closed. The link keeps `message`: do not change it later. */
  send(message: LinkMessage): void;
  onMessage(listener: (message: LinkMessage) => void): Unsubscribe;
  /** Fires once, whichever end closed the link. */
  onClose(listener: () => void): Unsubscribe;
  close(): void;
}

/** Each client opens one link for each channel. Over WebSocket the path is `/api/v1/<channel>`. */
export const channels = ['calls', 'frames'] as const;
export type Channel = (typeof channels)[number];

/**
 * How the page in the desktop window gets a link. It posts `{ type: request, channel, id }` to its
 * own window; the preload answers with `{ type: reply, id }` and the MessagePort. A `null` sent
 * through the port, by either end, closes the link.
 */
export const portHandshake = {
  protocol: 'sightline:',
  request: 'sightline:request-port',
  reply: 'sightline:port',
} as const;

/** The page posts `{ type: request, id, html }` likewise, and gets `{ type: reply, id }` with `pdf` or `error`. */
export const pdfHandshake = { request: 'sightline:request-pdf', reply: 'sightline:pdf' } as const;

/** The page posts `{ type: request, command }` likewise, and gets `{ type: reply, state }` at each change. */
export const windowHandshake = {
  request: 'sightline:window-command',
  reply: 'sightline:window-state',
} as const;

export type WindowCommand =
  | { op: 'report' | 'retry' | 'close' | 'minimize' | 'maximize' | 'restore' | 'grab' }
  /** How far the pointer has moved on the screen since `grab`. */
  | { op: 'drag'; right: number; down: number };

export interface WindowState {
  /** Whether the page is to draw a title bar. */
  showsControls: boolean;
  isMaximized: boolean;
  failure: StartFailure | undefined;
}

/** Why there is no station behind the window. */
export interface StartFailure {
  cause: Phrase;
  triedAt: number;
  isTrying: boolean;
  /** If not, the window closes soon. */
  keepsTrying: boolean;
}

/** A recipe file that was opened with the window: the page goes to `#/recipes/<item><key>`, and fetches `<path><key>`. */
export const openedFile = {
  ending: /\.(sl|pilatus)recipe$/i,
  item: 'open:',
  path: '/opened/',
} as const;

export const contentSecurityPolicy = [
  "default-src 'none'",
  "script-src 'self'",
  "style-src 'self'",
  "font-src 'self'",
  "img-src 'self' blob:",
  "connect-src 'self'",
  "frame-src 'self'",
  "base-uri 'none'",
  "form-action 'none'",
  "frame-ancestors 'none'",
].join('; ');

const selfContained = [
  "default-src 'none'",
  "style-src 'unsafe-inline'",
  'img-src data: blob:',
  'font-src data:',
  "base-uri 'none'",
  "form-action 'none'",
];

/** For a page made from a template: it has no origin, no script and no network. */
export const pagePolicy = ['sandbox', ...selfContained].join('; ');

/** The page in which panels and pages are shown. Whatever it is sent stays within it. */
export const sandboxPage = {
  path: '/frame.html',
  policy: [
    'sandbox allow-scripts allow-modals',
    "script-src 'unsafe-inline'",
    "frame-ancestors 'self'",
    ...selfContained,
  ].join('; '),
};

export function policyFor(path: string): string {
  return path === sandboxPage.path ? sandboxPage.policy : contentSecurityPolicy;
}
