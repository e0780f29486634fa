/** `sightline/sdk/worker`: the SDK for worker files. It is small, so that a worker starts quickly. */

export type { Area, Point, Pose, Shape } from '../shared/areas.ts';
export { StationError } from '../shared/errors.ts';
export { type Phrase, type PhraseValues, phrase } from '../shared/phrase.ts';
export { boxOf, cornersOf, inverse, moved, outlineOf, UNMOVED } from '../shared/poses.ts';
export { type Image, type PixelFormat, pixelFormats, samplesOf } from './imaging/image.ts';
export {
  serveTools,
  type ToolFunctions,
  type ToolInput,
  type ToolOutput,
} from './inspection/tool-worker.ts';
