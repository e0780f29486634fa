import { defineOptions, Role, z } from '../../../sdk.ts';

export const MqttOptions = defineOptions(
  'mqtt',
  z.strictObject({
    url: z
      .url({
        protocol: /^(mqtts?|wss?)$/,
        error: 'Give a URL as in mqtt://broker:1883 or mqtts://broker:8883',
      })
      .optional(),
    username: z.string().optional(),
    password: z.string().optional().meta({ secret: true }),
    /** PEM files. A relative path starts at the data folder. */
    tls: z
      .strictObject({
        ca_file: z.string().optional(),
        cert_file: z.string().optional(),
        key_file: z.string().optional(),
      })
      .default({}),
    keepalive_seconds: z.int().min(1).max(3600).default(5),
    commands: z.boolean().default(false),
    /** Of whoever may publish to the commands topic. */
    role: Role.default('operator'),
    outbox_results: z.int().min(1).default(100_000),
  }),
  // Only the outbox runs on these.
  { ifUnreadable: { outbox_results: 10_000_000 } },
);
export type MqttSettings = z.output<typeof MqttOptions.schema>;
