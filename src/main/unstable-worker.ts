/** `sightline/unstable/worker`: for worker files. Any release may change it. */

export type { FeatureNode, FeatureValue, FoundCamera } from '../shared/contract/cameras.ts';
export type { Measurement, ToolOutcome } from '../shared/contract/inspection.ts';
export type {
  PartResult,
  ResultFilter,
  ResultRow,
  StoredResult,
  Trend,
} from '../shared/contract/results.ts';
export { reasonOf } from '../shared/errors.ts';
export { FeatureTree, MODERN_NAMES } from '../shared/features.ts';
export { formatNumber } from '../shared/numbers.ts';
export { findWireFormat } from '../shared/wire-formats.ts';
export { type Cell, toCsv } from './core/files/csv.ts';
export { Serial } from './core/timing.ts';
export { handOver, serveJobs } from './core/workers/serve.ts';
export type { CameraFeature, Losses } from './imaging/camera/backend.ts';
export type { RawImage } from './imaging/pixels/decode.ts';
export {
  advance,
  bufferOf,
  Kernels,
  repeatWhileBelow,
  unrolled,
} from './imaging/pixels/kernels.ts';
