import { Counter, Gauge, Histogram, Registry } from 'prom-client';
import { Actors, Alarms, defineExtension, PartListener, token } from '../../sdk.ts';
import { Links, type RawRoute, RawRoutes } from '../../unstable.ts';

function createMeters(): { registry: Registry; results: Counter; cycles: Histogram } {
  const registry = new Registry();
  const registers = [registry];
  return {
    registry,
    results: new Counter({
      name: 'sightline_results_total',
      help: 'Parts judged',
      labelNames: ['recipe', 'verdict', 'cause'],
      registers,
    }),
    cycles: new Histogram({
      name: 'sightline_cycle_seconds',
      help: 'From the trigger, or the image, to the verdict',
      buckets: [0.005, 0.01, 0.025, 0.05, 0.1, 0.25, 0.5, 1, 2.5],
      registers,
    }),
  };
}

const Meters = token<ReturnType<typeof createMeters>>('Meters');

type Reading = [labels: Record<string, string>, value: number];

export default defineExtension('metrics', (station) => {
  station.service(Meters, { create: createMeters });
  station.contribute(PartListener, {
    needs: { meters: Meters },
    create:
      ({ meters }) =>
      ({ recipeId, pass, cause, cycleMs }) => {
        meters.results.inc({
          recipe: recipeId,
          verdict: pass ? 'pass' : 'fail',
          cause: cause ?? '',
        });
        meters.cycles.observe(cycleMs / 1000);
      },
  });
  station.contribute(RawRoutes, {
    needs: { meters: Meters, actors: Actors, alarms: Alarms, links: Links },
    create({ meters: { registry }, actors, alarms, links }): RawRoute[] {
      const read = (
        Kind: typeof Gauge | typeof Counter,
        name: string,
        help: string,
        labelNames: string[],
        readings: () => Reading[],
      ): void => {
        const metric: Gauge | Counter = new Kind({
          name,
          help,
          labelNames,
          registers: [registry],
          collect() {
            metric.reset();
            for (const [labels, value] of readings()) metric.inc(labels, value);
          },
        });
      };
      const configured = () =>
        links
          .list()
          .map(({ link }) => link)
          .filter(({ state }) => state !== 'off');
      read(
        Gauge,
        'sightline_device_up',
        '1 while a device of the active recipe runs',
        ['device', 'id'],
        () =>
          actors
            .statuses()
            .map(({ name, id, state }) => [{ device: name, id }, Number(state === 'running')]),
      );
      read(Gauge, 'sightline_alarms', 'Active alarms', ['priority'], () =>
        ['high', 'medium', 'low'].map((priority) => [
          { priority },
          alarms.list().filter((alarm) => alarm.active && alarm.priority === priority).length,
        ]),
      );
      read(Gauge, 'sightline_link_up', '1 while a link has its heartbeat', ['link'], () =>
        configured().map(({ name, state }) => [{ link: name }, Number(state === 'up')]),
      );
      read(
        Counter,
        'sightline_link_events_total',
        'What a link has missed, refused, lost or sent',
        ['link', 'event'],
        () =>
          configured().flatMap(({ name, counters }) =>
            Object.entries(counters).map(
              ([event, count]): Reading => [{ link: name, event }, count],
            ),
          ),
      );
      read(Gauge, 'process_resident_memory_bytes', "Of the station's main process", [], () => [
        [{}, process.memoryUsage.rss()],
      ]);
      return [
        {
          http: 'GET /metrics',
          role: 'viewer',
          handle: async () => ({ type: registry.contentType, body: await registry.metrics() }),
        },
      ];
    },
  });
});
