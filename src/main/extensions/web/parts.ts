import {
  Audit,
  all,
  Connections,
  Dispatcher,
  Environment,
  Log,
  RawRoutes,
  type Resolved,
} from '../../sdk.ts';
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
