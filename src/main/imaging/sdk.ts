export type { CameraCommand, FeatureValue, FolderListing } from '../../shared/contract/cameras.ts';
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
export { CameraFrames, RunCameraCommand } from './camera/messages.ts';
export { Codecs } from './codecs/codecs.ts';
export { type Frame, type FramePool, Frames } from './frame.ts';
export type { Image, PixelFormat } from './image.ts';
