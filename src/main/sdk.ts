/** All that an extension may import. */

export { z } from 'zod';
export { type Call, hasRights, httpRouteOf, Role } from '../shared/contract/call.ts';
export type { DeviceStatus, FieldHints } from '../shared/contract/devices.ts';
export { DeviceId, FilePath } from '../shared/contract/devices.ts';
export type { OutputOf } from '../shared/contract/index.ts';
export { Name, type ParamChange } from '../shared/contract/recipes.ts';
export type { Collection, Recording } from '../shared/contract/recording.ts';
export type { Notice } from '../shared/contract/status.ts';
export { Emitter, type Unsubscribe, unsubscribeAll } from '../shared/emitter.ts';
export {
  describeProblems,
  ErrorBody,
  fieldProblems,
  httpStatusOf,
  reasonOf,
  StationError,
} from '../shared/errors.ts';
export { isObject, type Json, valueAt } from '../shared/json.ts';
export { channels, contentSecurityPolicy } from '../shared/link.ts';
export { isLitter } from '../shared/litter.ts';
export { Actors } from './core/actors/actors.ts';
export {
  BuiltDeviceType,
  type DeviceContext,
  DeviceOffline,
  type DeviceType,
} from './core/actors/device.ts';
export { defer, type Handler, handle, message, topic } from './core/actors/message.ts';
export { Alarms, type Condition } from './core/alarms/board.ts';
export { RootContainer } from './core/assemble.ts';
export { BackedUpFolder } from './core/backup/contents.ts';
export { Audit } from './core/calls/audit.ts';
export type { Caller, Peer } from './core/calls/caller.ts';
export { Connections } from './core/calls/connections.ts';
export { authorize, type CallDispatcher, Dispatcher } from './core/calls/dispatcher.ts';
export {
  LoopbackFallback,
  type RawRequest,
  type RawResponse,
  type RawRoute,
  RawRoutes,
} from './core/calls/raw-routes.ts';
export { socketLink } from './core/calls/socket-link.ts';
export { ConfigProvider, fileProvider } from './core/config/providers.ts';
export { Config, ConfigHooks } from './core/config/store.ts';
export { Environment } from './core/environment.ts';
export { defineExtension, type Extension, type StationBuilder } from './core/extension.ts';
export { expectRoom } from './core/files/disk.ts';
export { writeDurably } from './core/files/durable.ts';
export { readSavedFile } from './core/files/saved-file.ts';
export { decodeText } from './core/files/text.ts';
export { Transfers } from './core/files/transfers.ts';
export { Jobs } from './core/jobs.ts';
export { Log } from './core/log.ts';
export { Notices } from './core/notices.ts';
export { defineOptions, type Options, type OptionsMonitor } from './core/options/definition.ts';
export { SecretForm } from './core/secrets/form.ts';
export { all, type Resolved, type Services, type Token, token } from './core/services/token.ts';
export {
  isLoopback,
  plainAddress,
  type SocketAddress,
  SocketSetting,
  socketText,
} from './core/socket.ts';
export { StoreSchema } from './core/store/schema.ts';
export { type StationStore, Store } from './core/store/store.ts';
export { writeZip } from './core/zip/writer.ts';
export * from './imaging/sdk.ts';
export * from './line/sdk.ts';
export { type EarlierRecipes, EarlierStation } from './recipes/adoption.ts';
export { DefaultRecipes, type NewRecipe } from './recipes/defaults.ts';
export { DeviceFiles } from './recipes/device-files.ts';
export { parsePilatusState, parseVariables } from './recipes/exchange/pilatus-json.ts';
export { HardwareCheck } from './recipes/exchange/preview.ts';
export { ExactJson } from './recipes/json-text.ts';
export { nextId } from './recipes/model.ts';
export { type PilatusEdit, PilatusRecipes } from './recipes/pilatus-view.ts';
export { type DeviceUse, Recipes, type StoredDevice } from './recipes/recipes.ts';
