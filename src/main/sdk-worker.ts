/** All that an extension's worker files may import. It is small, so that a worker starts quickly. */

export type { FeatureNode, FeatureValue, FoundCamera } from '../shared/contract/cameras.ts';
export { StationError } from '../shared/errors.ts';
export { FeatureTree, MODERN_NAMES } from '../shared/features.ts';
export { findWireFormat } from '../shared/wire-formats.ts';
export { handOver, serveJobs } from './core/workers/serve.ts';
export type { CameraFeature, Losses } from './imaging/camera/backend.ts';
export { type Image, type PixelFormat, pixelFormats, samplesOf } from './imaging/image.ts';
export type { RawImage } from './imaging/pixels/decode.ts';
