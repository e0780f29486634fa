/** All that an extension may import. */

export { z } from 'zod';
export { type Call, httpRouteOf } from '../shared/contract/call.ts';
export type { FieldHints } from '../shared/contract/devices.ts';
export { DeviceId } from '../shared/contract/devices.ts';
export { Emitter, type Unsubscribe, unsubscribeAll } from '../shared/emitter.ts';
export { ErrorBody, httpStatusOf, reasonOf, StationError } from '../shared/errors.ts';
export { isObject, type Json } from '../shared/json.ts';
export { channels, contentSecurityPolicy } from '../shared/link.ts';
export { Actors } from './core/actors/actors.ts';
export { type DeviceContext, DeviceOffline, type DeviceType } from './core/actors/device.ts';
export { defer, type Handler, handle, message, topic } from './core/actors/message.ts';
export { Audit } from './core/calls/audit.ts';
export type { Peer } from './core/calls/caller.ts';
export { Connections } from './core/calls/connections.ts';
export { type CallDispatcher, Dispatcher } from './core/calls/dispatcher.ts';
export { socketLink } from './core/calls/socket-link.ts';
export { Config } from './core/config.ts';
export { Environment } from './core/environment.ts';
export { defineExtension, type Extension } from './core/extension.ts';
export { Log } from './core/log.ts';
export { Notices } from './core/notices.ts';
export { SecretForm } from './core/secrets/form.ts';
export { all, type Token, token } from './core/services/token.ts';
export * from './imaging/sdk.ts';
export { DefaultRecipes, type NewRecipe } from './recipes/defaults.ts';
export { DeviceFiles } from './recipes/device-calls.ts';
