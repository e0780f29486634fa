/** All that an extension's worker files may import. It is small, so that a worker starts quickly. */

export type { Area, Point, Pose, Shape } from '../shared/areas.ts';
export type { FeatureNode, FeatureValue, FoundCamera } from '../shared/contract/cameras.ts';
export type { Measurement, ToolOutcome } from '../shared/contract/inspection.ts';
export type {
  PartResult,
  ResultFilter,
  ResultRow,
  StoredResult,
  Trend,
} from '../shared/contract/results.ts';
export { StationError } from '../shared/errors.ts';
export { FeatureTree, MODERN_NAMES } from '../shared/features.ts';
export { boxOf, cornersOf, inverse, moved, outlineOf, UNMOVED } from '../shared/poses.ts';
export { findWireFormat } from '../shared/wire-formats.ts';
export { type Cell, toCsv } from './core/files/csv.ts';
export { handOver, serveJobs } from './core/workers/serve.ts';
export type { CameraFeature, Losses } from './imaging/camera/backend.ts';
export { type Image, type PixelFormat, pixelFormats, samplesOf } from './imaging/image.ts';
export type { RawImage } from './imaging/pixels/decode.ts';
export {
  serveTools,
  type ToolFunctions,
  type ToolInput,
  type ToolOutput,
} from './imaging/tool-worker.ts';
