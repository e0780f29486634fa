import { Environment } from '../environment.ts';
import { Log } from '../log.ts';
import type { ServiceDefinition, Token } from '../services/token.ts';
import { type HelperRules, type PoolRules, Workers as SdkWorkers } from './contract.ts';
import { type Launch, launchHelper, launchThread } from './launch.ts';
import { WorkerPool } from './pool.ts';
import type { Jobs } from './protocol.ts';

/** The SDK's service, with the members that only the station needs. */
export interface Workers extends SdkWorkers {
  threads<J extends Jobs, Event = never>(entry: string, rules: PoolRules): WorkerPool<J, Event>;
  helpers<J extends Jobs, Event = never>(
    entry: string,
    rules: PoolRules & HelperRules,
  ): WorkerPool<J, Event>;
  stopAll(): Promise<void>;
}

export const Workers = SdkWorkers as Token<Workers>;

export function createWorkers(packageFolder: string, log: Pick<Log, 'error'>): Workers {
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
