export type { Area, Pose } from '../../shared/areas.ts';
export {
  type CameraCommand,
  FeatureName,
  type FeatureNode,
  FeatureValue,
  type FolderListing,
  type FoundCamera,
} from '../../shared/contract/cameras.ts';
export type {
  Cause,
  Label,
  Measurement,
  Outcome,
  ToolInfo,
  TriedImage,
} from '../../shared/contract/inspection.ts';
export { CollectionName } from '../../shared/contract/recording.ts';
export type { PartResult, Period } from '../../shared/contract/results.ts';
export { FeatureTree } from '../../shared/features.ts';
export { outlineOf, UNMOVED } from '../../shared/poses.ts';
export { paced, Serial } from '../core/timing.ts';
export type { WorkerPool } from '../core/workers/pool.ts';
export { Workers } from '../core/workers/workers.ts';
export type {
  CameraBackend,
  CameraConnection,
  CameraFeature,
  CameraHost,
  CameraReading,
  FeatureValues,
} from './camera/backend.ts';
export { cameraType } from './camera/device.ts';
export { CameraFrames, CameraLosses, GetCameraState, RunCameraCommand } from './camera/messages.ts';
export { examineCamera, grabFrame } from './camera/visit.ts';
export { Codecs } from './codecs/codecs.ts';
export {
  type CollectionFolders,
  Collections,
  filesBelow,
  IMAGE_ENDING,
  type StoredImage,
} from './collections.ts';
export { type Frame, type FramePool, Frames } from './frame.ts';
export { type Image, type PixelFormat, pixelFormats, samplesOf } from './image.ts';
export {
  ImageSource,
  Inspections,
  InspectionTool,
  MarkedFrames,
  type MeasurementKind,
  type NumberedPart,
  ResultListener,
  ResultRecorder,
  regionParam,
} from './inspection.ts';
export { Newest } from './live/newest.ts';
export { fitView } from './live/preview.ts';
export { Previews } from './live/previews.ts';
export type { RawImage } from './pixels/decode.ts';
export { Pixels } from './pixels/pixels.ts';
export { playImages } from './replay/player.ts';
export type { Slides } from './replay/playlist.ts';
export type { ToolInput, ToolJobs, ToolOutput } from './tool-worker.ts';
