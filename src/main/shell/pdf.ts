import { BrowserWindow, ipcMain, session } from 'electron';
import { pagePolicy, pdfHandshake, portHandshake } from '../../shared/link.ts';
import { Serial } from '../core/timing.ts';
import { pageUrl } from './pages.ts';

const scheme = portHandshake.protocol.slice(0, -1);

/** In a hidden window of its own, which runs no script and can load nothing but this page. */
async function printToPdf(html: string): Promise<Uint8Array> {
  const own = session.fromPartition('pdf');
  const headers = {
    'content-type': 'text/html; charset=utf-8',
    'content-security-policy': pagePolicy,
  };
  own.protocol.handle(scheme, () => new Response(html, { headers }));
  const window = new BrowserWindow({
    show: false,
    webPreferences: { session: own, sandbox: true, javascript: false },
  });
  try {
    await window.loadURL(`${scheme}://pdf/`);
    const options = { pageSize: 'A4', preferCSSPageSize: true, printBackground: true } as const;
    return await window.webContents.printToPDF(options);
  } finally {
    window.destroy();
    own.protocol.unhandle(scheme);
  }
}

/** Makes PDFs of the reports that our own page sends. */
export function servePdfs(): void {
  const turns = new Serial();
  ipcMain.handle(pdfHandshake.request, ({ senderFrame }, html: unknown) => {
    if (typeof html !== 'string' || !senderFrame?.url.startsWith(pageUrl))
      throw new Error('Only a report of this window is printed.');
    return turns.run(() => printToPdf(html));
  });
}
