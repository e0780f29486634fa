import { phraseOfError } from '../../shared/errors.ts';
import { phrase } from '../../shared/phrase.ts';
import type { Log } from './log.ts';
import type { NoticeBoard } from './notices.ts';
import type { Container } from './services/container.ts';
import type { Needs, NoNeeds, Resolved } from './services/token.ts';
import { settlesWithin } from './timing.ts';

type Stop = () => void | Promise<void>;

/** Starts with the station, outlives recipes and stops with the station. */
export interface HostedService<N extends Needs = NoNeeds> {
  name: string;
  needs?: N;
  /** May return the way to stop it. `signal` aborts just before that is called. */
  // biome-ignore lint/suspicious/noConfusingVoidType: a service with nothing to stop returns nothing
  start(context: Resolved<N> & { signal: AbortSignal }): Stop | void | Promise<Stop | void>;
}

const START_WAIT_MS = 15_000;
const STOP_DEADLINE_MS = 10_000;

/** Starts all together. One that fails is reported and the others run on. Returns the way to stop. */
export async function startHosted(
  services: HostedService<Needs>[],
  { container, notices, log }: { container: Container; notices: NoticeBoard; log: Log },
): Promise<() => Promise<void>> {
  const stopping = new AbortController();
  const runs = services.map((service) => {
    const started = container
      .resolve(service.needs)
      .then((needs) => service.start({ ...needs, signal: stopping.signal }))
      .catch((error: unknown) => {
        const text = phrase('station.service-not-started', '{service} did not start. {cause}', {
          service: service.name,
          cause: phraseOfError(error),
        });
        notices.raise(`hosted:${service.name}`, 'error', text);
      });
    return { name: service.name, started };
  });
  await settlesWithin(Promise.all(runs.map(({ started }) => started)), START_WAIT_MS);

  return async () => {
    stopping.abort();
    for (const { name, started } of runs.toReversed()) {
      const stopped = started
        .then((stop) => stop?.())
        .catch((err: unknown) => log.error({ err }, `${name} failed while stopping`));
      if (!(await settlesWithin(stopped, STOP_DEADLINE_MS))) {
        log.error(`${name} did not stop within ${STOP_DEADLINE_MS} ms and was abandoned`);
      }
    }
  };
}
