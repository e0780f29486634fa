import { ipcRenderer } from 'electron';
import { pdfHandshake, portHandshake, windowHandshake } from '../shared/link.ts';

// The page gets the port itself: going through contextBridge would copy every frame once more.
window.addEventListener('message', ({ source, data }) => {
  if (source !== window || data?.type !== portHandshake.request) return;
  const { port1, port2 } = new MessageChannel();
  ipcRenderer.postMessage(portHandshake.request, data.channel, [port1]);
  window.postMessage({ type: portHandshake.reply, id: data.id }, '*', [port2]);
});

window.addEventListener('message', async ({ source, data }) => {
  if (source !== window || data?.type !== pdfHandshake.request) return;
  const answer = await ipcRenderer.invoke(pdfHandshake.request, data.html).then(
    (pdf: Uint8Array) => ({ pdf }),
    (error: Error) => ({ error: error.message }),
  );
  window.postMessage({ type: pdfHandshake.reply, id: data.id, ...answer }, '*');
});

window.addEventListener('message', ({ source, data }) => {
  if (source !== window || data?.type !== windowHandshake.request) return;
  ipcRenderer.send(windowHandshake.request, data.command);
});

ipcRenderer.on(windowHandshake.reply, (_event, state: unknown) =>
  window.postMessage({ type: windowHandshake.reply, state }, '*'),
);
