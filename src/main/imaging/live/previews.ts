import { availableParallelism } from 'node:os';
import { type FrameHeader, type Look, MAX_VALUES, type Probe } from '../../../shared/frames.ts';
import { token } from '../../core/services/token.ts';
import type { Workers } from '../../core/workers/workers.ts';
import type { Codecs } from '../codecs/codecs.ts';
import { type Image, pixelFormats } from '../image.ts';
import type { Cut } from './cut.ts';
import type { PreviewJobs } from './preview.worker.ts';
import entry from './preview.worker.ts?modulePath';

interface Wishes {
  as: 'raw' | 'jpeg';
  look?: Look | undefined;
  probe?: Probe | undefined;
}

interface Preview extends Pick<FrameHeader, 'encoding' | 'measures'> {
  payload: Uint8Array;
}

/** Makes the pixels that a view shows, off the main thread. */
export type Previews = (image: Image, cut: Cut, wishes: Wishes) => Promise<Preview>;

export const Previews = token<Previews>('Previews');

export function createPreviews(workers: Workers, codecs: Codecs): Previews {
  // One core is left to the cameras and the window.
  const size = Math.max(1, Math.min(4, availableParallelism() - 1));
  const threads = workers.threads<PreviewJobs>(entry, { name: 'The preview', size, capacity: 256 });
  return async (image, cut, { as, look = {}, probe = {} }) => {
    const { region, width, height } = cut;
    const values = probe.values && region.width * region.height <= MAX_VALUES ? region : undefined;
    const probing = values || probe.line || probe.area !== undefined;
    const measures = probing ? await threads.run('measure', { image, probe, values }) : undefined;
    const data = await threads.run('preview', { image, cut, look });
    const grey = pixelFormats[image.format].channels === 1 && !look.markClipped;
    if (as === 'raw') return { encoding: grey ? 'gray8' : 'rgb8', payload: data, measures };
    const format = grey ? 'Mono8' : 'RGB8';
    const payload = await codecs.encodeJpeg({ width, height, format, data });
    return { encoding: 'jpeg', payload, measures };
  };
}
