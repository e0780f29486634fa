/** `sightline/sdk`: what an extension may rely on in every later release. api/sdk.public.api.md lists it. */

export { z } from 'zod';
export type { Area, Pose } from '../shared/areas.ts';
export { Role } from '../shared/contract/call.ts';
export {
  type CameraCommand,
  FeatureName,
  type FeatureNode,
  FeatureValue,
  type FoundCamera,
} from '../shared/contract/cameras.ts';
export type { DeviceStatus, FieldHints } from '../shared/contract/devices.ts';
export type { OutputOf } from '../shared/contract/index.ts';
export type { Measurement } from '../shared/contract/inspection.ts';
export type { PartResult } from '../shared/contract/results.ts';
export { Emitter, type Unsubscribe, unsubscribeAll } from '../shared/emitter.ts';
export { phraseOfError, reasonOf, StationError } from '../shared/errors.ts';
export type { Json } from '../shared/json.ts';
export { type Phrase, type PhraseValues, phrase } from '../shared/phrase.ts';
export { Alarms, type Condition } from './alarms/board.ts';
export { Actors } from './core/actors/actors.ts';
export { type DeviceContext, DeviceOffline, type DeviceType } from './core/actors/device.ts';
export { defer, type Handler, handle, message, topic } from './core/actors/message.ts';
export type { Requester } from './core/calls/caller.ts';
export type { CallClient } from './core/calls/inner-client.ts';
export { Environment } from './core/environment.ts';
export { defineExtension, type Extension, type StationBuilder } from './core/extension.ts';
export { setting } from './core/installed/setting.ts';
export { Jobs } from './core/jobs.ts';
export { Log } from './core/log.ts';
export { defineOptions, type Options, type OptionsMonitor } from './core/options/definition.ts';
export { all, type Resolved, type Services, type Token, token } from './core/services/token.ts';
export {
  isLoopback,
  plainAddress,
  type SocketAddress,
  SocketSetting,
  socketText,
} from './core/socket.ts';
export { paced, Serial } from './core/timing.ts';
export { type WorkerPool, Workers } from './core/workers/contract.ts';
export type {
  CameraBackend,
  CameraConnection,
  CameraFeature,
  CameraHost,
  CameraReading,
  FeatureValues,
  Losses,
} from './imaging/camera/backend.ts';
export { cameraType } from './imaging/camera/device.ts';
export { CameraFrames } from './imaging/camera/messages.ts';
export { Codecs } from './imaging/codecs/codecs.ts';
export { CameraFinder } from './imaging/finder.ts';
export { type Frame, type FramePool, Frames } from './imaging/frame.ts';
export { type Image, type PixelFormat, pixelFormats, samplesOf } from './imaging/image.ts';
export { Pixels } from './imaging/pixels/contract.ts';
export type { RawImage } from './imaging/pixels/decode.ts';
export { ImageFiles, isCollectionName } from './imaging/replay/image-files.ts';
export { playImages } from './imaging/replay/player.ts';
export type { Slides } from './imaging/replay/playlist.ts';
export {
  InspectionTool,
  inputParam,
  type MeasurementKind,
  type NumberedPart,
  ResultListener,
  regionParam,
} from './inspection/contract.ts';
export {
  type JudgedPart,
  Line,
  type LineState,
  PartListener,
  type PartTaker,
} from './line/line.ts';
export { Links, type Outbox, type PlantLink, type RegisterHandshake } from './line/links.ts';
export { LineRefusal } from './line/refusal.ts';
export { DefaultRecipes, type NewRecipe } from './recipes/defaults.ts';
export { DeviceFiles } from './recipes/device-files.ts';
export { HardwareCheck } from './recipes/exchange/preview.ts';
