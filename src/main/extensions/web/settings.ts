import { isIP } from 'node:net';
import { defineOptions, z } from '../../sdk.ts';

export interface Socket {
  host: string;
  port: number;
}

const socket = z.string().transform((text, context): Socket => {
  const [, bracketed, plain, digits] = /^(?:\[(.+)\]|([^:]+)):(\d{1,5})$/.exec(text.trim()) ?? [];
  const host = plain === 'localhost' ? '127.0.0.1' : (bracketed ?? plain ?? '');
  if (isIP(host) && Number(digits) <= 65_535) return { host, port: Number(digits) };
  context.addIssue({
    code: 'custom',
    message: 'Give an IP address and a port, as in 127.0.0.1:8080',
  });
  return z.NEVER;
});

const webSettings = z.strictObject({
  socket: socket.prefault('127.0.0.1:8080'),
  /** Takes the place of the port in `socket`. `--port` sets it. */
  port: z.int().min(0).max(65_535).optional(),
  body_limit: z
    .int()
    .min(1024)
    .default(8 * 1024 * 1024),
  /** Names that the station answers to, beside its machine's. */
  allowed_hosts: z.array(z.string()).default([]),
  /** Pilatus's folder of static pages. It is not served: the station has its own screens. */
  fallback_path: z.string().nullish(),
  /** PEM files. A relative path starts at the data folder. */
  tls: z
    .strictObject({
      cert_file: z.string(),
      key_file: z.string(),
      passphrase: z.string().optional().meta({ secret: true }),
    })
    .optional(),
});

export type WebSettings = z.infer<typeof webSettings>;

export const WebOptions = defineOptions('web', webSettings);
