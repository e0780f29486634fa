/** All that an extension's worker files may import. It is small, so that a worker starts quickly. */

export { StationError } from '../shared/errors.ts';
export { handOver, serveJobs } from './core/workers/serve.ts';
export { type Image, type PixelFormat, pixelFormats, samplesOf } from './imaging/image.ts';
