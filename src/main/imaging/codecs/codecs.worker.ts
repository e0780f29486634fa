import sharp, { type Sharp } from 'sharp';
import { serveJobs } from '../../core/workers/serve.ts';
import { type Image, pixelFormats, samplesOf } from '../image.ts';
import { decode } from './decode.ts';
import { stretched, withDepthNoted } from './png-depth.ts';
import { colourSpaceOf } from './with-sharp.ts';

// No image is seen twice, so the cache would only hold memory.
sharp.cache(false);

function open(image: Image): Sharp {
  const { width, height, format } = image;
  const raw = { width, height, channels: pixelFormats[format].channels };
  return sharp(samplesOf(stretched(image)), { raw, limitInputPixels: false });
}

const jobs = {
  decode,
  async png(image: Image): Promise<Uint8Array> {
    const png = open(image).toColourspace(colourSpaceOf(image.format)).png({ compressionLevel: 3 });
    return withDepthNoted(await png.toBuffer(), image.format);
  },
  jpeg: ({ image, quality }: { image: Image; quality: number }): Promise<Uint8Array> =>
    open(image)
      .toColourspace(pixelFormats[image.format].channels === 1 ? 'b-w' : 'srgb')
      .jpeg({ quality, optimiseCoding: false })
      .toBuffer(),
};
export type CodecJobs = typeof jobs;

serveJobs(jobs);
