export {
  type CameraCommand,
  FeatureName,
  type FeatureNode,
  FeatureValue,
  type FolderListing,
  type FoundCamera,
} from '../../shared/contract/cameras.ts';
export { CollectionName } from '../../shared/contract/recording.ts';
export { FeatureTree } from '../../shared/features.ts';
export { Serial } from '../core/timing.ts';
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
export { CameraFrames, CameraLosses, RunCameraCommand } from './camera/messages.ts';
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
export { type Image, type PixelFormat, pixelFormats } from './image.ts';
export { Newest } from './live/newest.ts';
export { fitView } from './live/preview.ts';
export { Previews } from './live/previews.ts';
export type { RawImage } from './pixels/decode.ts';
export { Pixels } from './pixels/pixels.ts';
export { playImages } from './replay/player.ts';
export type { Slides } from './replay/playlist.ts';
