import { token } from './services/token.ts';

/** Contribute one for a fault that has an alarm of its own. While it says false, the station is degraded. */
export const HealthCheck = token<() => boolean>('HealthCheck');
