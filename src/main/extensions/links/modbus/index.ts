import { setTimeout as delay } from 'node:timers/promises';
import { defineExtension, defineOptions, reasonOf, z } from '../../../sdk.ts';
import {
  callerWithRole,
  Dispatcher,
  innerClient,
  Links,
  SocketSetting,
  socketText,
} from '../../../unstable.ts';
import type { RegisterBank } from './protocol.ts';
import { controlIn, HEARTBEAT, HOLDING_REGISTERS, inputRegisters } from './registers.ts';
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

const BEAT_MS = 500;
const RETRY_MS = 2000;

export default defineExtension('modbus', (station) => {
  station.options(ModbusOptions);
  station.hosted({
    name: 'The Modbus link',
    needs: { options: ModbusOptions.fixed, links: Links, dispatcher: Dispatcher },
    async start({ options, links, dispatcher, signal }) {
      const advice =
        'Check the cable, and that the PLC runs and counts up its heartbeat. Service › Links shows the bits.';
      const report = links.add({ name: 'modbus', title: 'Modbus TCP', advice });
      const {
        socket,
        allowed_clients: allowed,
        word_order: order,
        heartbeat_seconds,
        result_buffer,
      } = options.value;
      if (!socket) return;
      const session = report.handshake({ capacity: result_buffer });
      const holding = Buffer.alloc(2 * HOLDING_REGISTERS);
      let silence: NodeJS.Timeout | undefined;
      let recipe = 0;
      const reader = innerClient(dispatcher, callerWithRole('modbus', 'viewer'));
      const stopWatching = reader.watch('station.status', {}, ({ activeRecipe }) => {
        recipe = activeRecipe?.number ?? 0;
      });
      // The watch trails a little, and the number must be right when change done rises.
      session.activated.on((number) => {
        recipe = number;
      });

      const beat = (address: string): void => {
        report.set('up', `The PLC is at ${address}.`);
        clearTimeout(silence);
        silence = setTimeout(() => {
          session.lose();
          report.set('down', `The PLC's heartbeat has stood still for ${heartbeat_seconds} s.`);
        }, heartbeat_seconds * 1000);
      };
      const bankFor = (address: string): RegisterBank => {
        const client = innerClient(dispatcher, callerWithRole('modbus', 'operator', address));
        return {
          holding: () => holding,
          input: () =>
            inputRegisters(
              session.state,
              { recipe, heartbeat: Math.floor(performance.now() / BEAT_MS) },
              order,
            ),
          write(first, values) {
            const before = holding.readUInt16BE(2 * HEARTBEAT);
            values.copy(holding, 2 * first);
            if (holding.readUInt16BE(2 * HEARTBEAT) !== before) beat(address);
            if (first === 0) session.write(controlIn(holding, order), client);
          },
        };
      };

      let close = (): void => undefined;
      const attempt = (): Promise<boolean> =>
        listen({ socket, allowed, bankFor, count: (counter) => report.count(counter) }).then(
          (server) => {
            ({ close } = server);
            report.set(
              'down',
              'No PLC has sent a heartbeat.',
              socketText({ ...socket, port: server.port }),
            );
            return true;
          },
          (error: unknown) => {
            report.set(
              'down',
              `modbus.socket cannot be used: ${reasonOf(error)}`,
              socketText(socket),
            );
            return false;
          },
        );
      let listens = await attempt();
      const retrying = (async () => {
        while (!listens && (await delay(RETRY_MS, true, { signal }).catch(() => false)))
          listens = await attempt();
      })();
      return async () => {
        await retrying;
        close();
        clearTimeout(silence);
        stopWatching();
        report.close();
      };
    },
  });
});
