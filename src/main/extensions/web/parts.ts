import { all, Environment, Log, type Resolved } from '../../sdk.ts';
import { Audit, Connections, Dispatcher, RawRoutes } from '../../unstable.ts';
import type { WebSettings } from './settings.ts';

export const serverNeeds = {
  dispatcher: Dispatcher,
  connections: Connections,
  environment: Environment,
  log: Log,
  audit: Audit,
  rawRoutes: all(RawRoutes),
};

export type ServerParts = Resolved<typeof serverNeeds> & { settings: WebSettings };
