import { setTimeout as delay } from 'node:timers/promises';
import {
  defineExtension,
  defineOptions,
  Links,
  phrase,
  phraseOfError,
  SocketSetting,
  socketText,
  z,
} from '../../../sdk.ts';
import type { RegisterBank } from './protocol.ts';
import { listen } from './server.ts';

const ModbusOptions = defineOptions(
  'modbus',
  z.strictObject({
    socket: SocketSetting.optional(),
    allowed_clients: z
      .array(
        z.union(
          [z.ipv4(), z.ipv6(), z.cidrv4(), z.cidrv6()],
          'Give an IP address, or a subnet as in 10.0.3.0/24',
        ),
      )
      .default([]),
    word_order: z.enum(['high-first', 'low-first']).default('high-first'),
    /** The link is down when the PLC's heartbeat has not changed for this long. */
    heartbeat_seconds: z.number().positive().max(3600).default(3),
    result_buffer: z.int().min(1).max(10_000).default(64),
  }),
);

const HOLDING_REGISTERS = 128;
/** The holding register that the PLC keeps changing. */
const HEARTBEAT = 2;
const RETRY_MS = 2000;

const ADVICE = phrase(
  'modbus.advice',
  'Check the cable, and that the PLC runs and counts up its heartbeat. Service › Links shows the bits.',
);
const RESTART = phrase('link.mend-setting', 'Mend the setting, then start the station again.');
const NO_HEARTBEAT = phrase('modbus.no-heartbeat', 'No PLC has sent a heartbeat.');

export default defineExtension('modbus', (station) => {
  station.options(ModbusOptions);
  station.hosted({
    name: 'The Modbus link',
    needs: { options: ModbusOptions.fixed, links: Links },
    async start({ options, links, signal }) {
      const link = links.add({
        name: 'modbus',
        title: 'Modbus TCP',
        advice: options.unreadable ? RESTART : ADVICE,
      });
      if (options.unreadable) return link.set('down', options.unreadable);
      const settings = options.value;
      const { socket, allowed_clients: allowed, heartbeat_seconds: seconds } = settings;
      if (!socket) return;
      const handshake = link.registers({
        resultBuffer: settings.result_buffer,
        wordOrder: settings.word_order,
      });
      const holding = Buffer.alloc(2 * HOLDING_REGISTERS);

      let silence: NodeJS.Timeout | undefined;
      const beat = (address: string): void => {
        link.set('up', phrase('modbus.up', 'The PLC is at {address}.', { address }));
        clearTimeout(silence);
        silence = setTimeout(() => {
          handshake.lose();
          link.set(
            'down',
            phrase('modbus.silent', "The PLC's heartbeat has stood still for {seconds} s.", {
              seconds,
            }),
          );
        }, seconds * 1000);
      };
      const bankFor = (address: string): RegisterBank => ({
        holding: () => holding,
        input: () => Buffer.from(handshake.read()),
        write(first, values) {
          const before = holding.readUInt16BE(2 * HEARTBEAT);
          values.copy(holding, 2 * first);
          if (holding.readUInt16BE(2 * HEARTBEAT) !== before) beat(address);
          if (first === 0) handshake.write(holding, { via: 'modbus', role: 'operator', address });
        },
      });

      const attempt = async (): Promise<{ close(): void } | undefined> => {
        try {
          const server = await listen({
            socket,
            allowed,
            bankFor,
            count: (name) => link.count(name),
          });
          link.set('down', NO_HEARTBEAT, socketText({ ...socket, port: server.port }));
          return server;
        } catch (error) {
          const why = phrase('modbus.socket-unusable', 'modbus.socket cannot be used: {reason}', {
            reason: phraseOfError(error),
          });
          link.set('down', why, socketText(socket));
          return undefined;
        }
      };
      let server = await attempt();
      const retrying = (async () => {
        while (!server && (await delay(RETRY_MS, true, { signal }).catch(() => false)))
          server = await attempt();
      })();
      return async () => {
        await retrying;
        server?.close();
        clearTimeout(silence);
        link.close();
      };
    },
  });
});
