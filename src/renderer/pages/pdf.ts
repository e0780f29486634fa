import { pdfHandshake, portHandshake } from '../../shared/link.ts';

/** A browser offers PDF in its own print dialog. */
export const canMakePdf = location.protocol === portHandshake.protocol;

let lastId = 0;

export function makePdf(html: string): Promise<Blob> {
  const id = ++lastId;
  return new Promise((resolve, reject) => {
    const hear = ({ source, data }: MessageEvent): void => {
      if (source !== window || data?.type !== pdfHandshake.reply || data.id !== id) return;
      removeEventListener('message', hear);
      if (data.pdf) resolve(new Blob([data.pdf], { type: 'application/pdf' }));
      else reject(new Error(data.error));
    };
    addEventListener('message', hear);
    postMessage({ type: pdfHandshake.request, id, html }, '*');
  });
}
