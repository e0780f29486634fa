export { PartReport } from '../../shared/contract/inspection.ts';
export {
  controlBits,
  FleetRecipe,
  FleetStatus,
  fromWord,
  handshakeErrors,
  PushReport,
  statusBits,
  toWord,
} from '../../shared/contract/links.ts';
export { callerWithRole, type InnerClient, innerClient } from './client.ts';
export { type Control, type Handshake, statusOf } from './handshake.ts';
export { type LinkReport, Links } from './links.ts';
export { HandshakeRefusal, type HandshakeSession } from './session.ts';
