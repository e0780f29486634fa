import { defineOptions, z } from '../../sdk.ts';
import { SocketSetting } from '../../unstable.ts';

const webSettings = z.strictObject({
  socket: SocketSetting.prefault('127.0.0.1:8080'),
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

export const WebOptions = defineOptions('web', webSettings, { ifUnreadable: {} });
