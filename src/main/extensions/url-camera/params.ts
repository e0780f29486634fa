import { type FieldHints, z } from '../../sdk.ts';

export const CameraUrl = z
  .url({ protocol: /^https?$/, error: 'Give a URL that starts with http:// or https://' })
  .max(4096)
  .meta({
    title: 'URL',
    description: 'Of a snapshot or an MJPEG stream, such as http://user:password@host/image.jpg.',
    group: 'Source',
  } satisfies FieldHints);

export const usual = { intervalMs: 200, timeoutMs: 5000 };
