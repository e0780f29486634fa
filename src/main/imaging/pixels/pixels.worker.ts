import type { Region } from '../../../shared/frames.ts';
import { serveJobs } from '../../core/workers/serve.ts';
import type { Image } from '../image.ts';
import { decodePixels, type RawImage } from './decode.ts';
import { highlightLevel } from './measure.ts';

const jobs = {
  decode: ({ raw, target }: { raw: RawImage; target: Image }): void => decodePixels(raw, target),
  highlights: ({ image, area }: { image: Image; area: Region | null }): number =>
    highlightLevel(image, area),
};
export type PixelJobs = typeof jobs;

serveJobs(jobs);
