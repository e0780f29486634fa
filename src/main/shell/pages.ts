import { readFile } from 'node:fs/promises';
import { extname, join } from 'node:path';
import { protocol } from 'electron';
import { openedFile, policyFor, portHandshake } from '../../shared/link.ts';
import type { OpenedFiles } from './opened-files.ts';

const scheme = portHandshake.protocol.slice(0, -1);
export const pageUrl = `${scheme}://app/`;

const contentTypes: Record<string, string> = {
  '.html': 'text/html; charset=utf-8',
  '.js': 'text/javascript',
  '.css': 'text/css',
  '.svg': 'image/svg+xml',
  '.png': 'image/png',
  '.woff2': 'font/woff2',
};

/** A scheme of our own gives the page an origin, which `file:` would share with the whole disk. */
export function registerPageScheme(): void {
  const privileges = { standard: true, secure: true, supportFetchAPI: true };
  protocol.registerSchemesAsPrivileged([{ scheme, privileges }]);
}

export function servePages(folder: string, opened: OpenedFiles): void {
  protocol.handle(scheme, async ({ url }) => {
    // The URL parser has resolved `..`, and nothing here decodes an escape into one.
    const { pathname } = new URL(url);
    if (pathname.startsWith(openedFile.path))
      return opened.respond(pathname.slice(openedFile.path.length));
    const file = join(folder, pathname === '/' ? 'index.html' : pathname);
    const content = await readFile(file).catch(() => undefined);
    const headers = {
      'content-type': contentTypes[extname(file)] ?? 'application/octet-stream',
      'content-security-policy': policyFor(pathname),
    };
    return new Response(content ?? 'Not found', { status: content ? 200 : 404, headers });
  });
}
