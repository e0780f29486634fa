import { handOver, serveJobs } from '../../core/workers/serve.ts';
import type { Image } from '../image.ts';
import { type Cut, renderPreview } from './preview.ts';

const jobs = {
  preview: ({ image, cut }: { image: Image; cut: Cut }): Uint8Array =>
    handOver(renderPreview(image, cut)),
};
export type PreviewJobs = typeof jobs;

serveJobs(jobs);
