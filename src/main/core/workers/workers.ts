import { Environment } from '../environment.ts';
import { Log } from '../log.ts';
import { type ServiceDefinition, token } from '../services/token.ts';
import { type HelperRules, type Launch, launchHelper, launchThread } from './launch.ts';
import { type PoolRules, WorkerPool } from './pool.ts';
import type { Jobs } from './protocol.ts';

/**
 * Runs work off the main thread. `entry` is the import of `./x.worker.ts?modulePath`, a file that
 * calls `serveJobs`. A pool that its owner has not stopped ends with the station.
 */
export interface Workers {
  /** For pixel loops over shared memory. */
  threads<J extends Jobs, Event = never>(entry: string, rules: PoolRules): WorkerPool<J, Event>;
  /** For native libraries, which may hang or crash. They run on the pinned plain Node. */
  helpers<J extends Jobs, Event = never>(
    entry: string,
    rules: PoolRules & HelperRules,
  ): WorkerPool<J, Event>;
  stopAll(): Promise<void>;
}

export const Workers = token<Workers>('Workers');

function createWorkers(packageFolder: string, log: Log): Workers {
  const pools = new Set<{ stop(): Promise<void> }>();
  const open = <J extends Jobs, Event>(launch: Launch, rules: PoolRules): WorkerPool<J, Event> => {
    const pool = new WorkerPool<J, Event>(launch, rules);
    pools.add(pool);
    pool.stopped.on(() => pools.delete(pool));
    pool.crashed.on((error) => log.error(error.message));
    return pool;
  };
  return {
    threads: (entry, rules) => open(launchThread(entry), rules),
    helpers: (entry, rules) => open(launchHelper(entry, packageFolder, rules), rules),
    stopAll: async () => void (await Promise.all([...pools].map((pool) => pool.stop()))),
  };
}

const needs = { environment: Environment, log: Log };

export const workersService: ServiceDefinition<Workers, typeof needs> = {
  needs,
  create: ({ environment, log }) => createWorkers(environment.packageFolder, log),
  dispose: (workers) => workers.stopAll(),
};
