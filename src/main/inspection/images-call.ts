import type { StoredImage } from '../../shared/contract/inspection.ts';
import type { StationBuilder } from '../core/extension.ts';
import { bitDepthOf, sourceOf, storedFrame } from './stored.ts';
import { thumbnailOf, trialNeeds } from './trial.ts';

/** Lists stored images a page at a time, for an engineer to choose one to set up on. */
export function addImagesCall(station: StationBuilder): void {
  station.implement('inspection.images', {
    needs: trialNeeds,
    async handle(parts) {
      const { deviceId, skip, limit } = parts.input;
      const { source, rest: within } = sourceOf(parts, parts.input.source);
      const bitDepth = await bitDepthOf(parts, deviceId, 'draft');
      const listed = await source.list({ deviceId, within, limit: skip + limit + 1 });
      const images: StoredImage[] = [];
      for (const { key, name } of listed.slice(skip, skip + limit)) {
        parts.signal.throwIfAborted();
        const image = `${source.kind}:${key}`;
        // One that cannot be read is listed all the same. Opening it tells why.
        const frame = await storedFrame(parts, image, name, bitDepth).catch(() => null);
        const thumbnail =
          frame && (await thumbnailOf(parts, frame.image).finally(() => frame.release()));
        images.push({
          image,
          name,
          known: parts.known.find(deviceId, image)?.label ?? null,
          thumbnail,
        });
      }
      return { images, hasMore: listed.length > skip + limit };
    },
  });
}
