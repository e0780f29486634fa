import type { Look, Measures, Probe, Region } from '../../../shared/frames.ts';
import { handOver, serveJobs } from '../../core/workers/serve.ts';
import type { Image } from '../image.ts';
import { measureArea, profileOf, valuesIn } from '../pixels/measure.ts';
import { markClipped } from './clipping.ts';
import type { Cut } from './cut.ts';
import { renderPreview } from './preview.ts';

const jobs = {
  preview({ image, cut, look }: { image: Image; cut: Cut; look: Look }): Uint8Array {
    const preview = renderPreview(image, cut, look.range);
    return handOver(look.markClipped ? markClipped(preview, image, cut) : preview);
  },
  measure: (job: { image: Image; probe: Probe; values: Region | undefined }): Measures => {
    const { image, probe, values } = job;
    return {
      area: probe.area === undefined ? undefined : measureArea(image, probe.area),
      profile: probe.line && profileOf(image, probe.line),
      values: values && valuesIn(image, values),
    };
  },
};
export type PreviewJobs = typeof jobs;

serveJobs(jobs);
