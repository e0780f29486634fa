import { Alarms } from '../alarms/board.ts';
import { defineExtension } from '../core/extension.ts';
import { Log } from '../core/log.ts';
import { paced } from '../core/timing.ts';
import { Inspections } from '../inspection/contract.ts';
import { LinkBoard, Links } from './links.ts';

const SHOW_EVERY_MS = 200;

/** What the Modbus, OPC UA and MQTT extensions stand on. It needs the inspection extension. */
export default defineExtension('links', (station) => {
  const needs = { links: Links };
  station.service(Links, {
    needs: { alarms: Alarms, log: Log, inspections: Inspections },
    create: (parts) => new LinkBoard(parts),
  });
  station.implement('links.list', {
    needs,
    handle: ({ links }) => links.list().map(({ link }) => link),
    watch: ({ links }, changed) => paced(links.changed, SHOW_EVERY_MS, changed),
  });
  station.implement('links.note', {
    handle: ({ input, audit }) => audit({ target: input.command }),
  });
  station.implement('links.signals', {
    needs,
    handle: ({ links, input }) =>
      links.list().find(({ link }) => link.name === input.name)?.session?.samples ?? [],
    watch: ({ links }, changed) => paced(links.signalled, SHOW_EVERY_MS, changed),
  });
});
