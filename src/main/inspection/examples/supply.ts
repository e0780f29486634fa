import type { GoodParts } from '../../../shared/contract/examples.ts';
import { StationError } from '../../../shared/errors.ts';
import { phrase } from '../../../shared/phrase.ts';
import type { Resolved } from '../../core/services/token.ts';
import { geometryOf } from '../../imaging/camera/geometry.ts';
import { CameraFrames } from '../../imaging/camera/messages.ts';
import { MarkedFrames } from '../../imaging/live/marked.ts';
import { type Held, NO_IMAGE_HELD, OUTDATED } from '../sample.ts';
import {
  fromCamera,
  imageToHold,
  nameOf,
  runningCamera,
  runningGeometry,
  sourceNeeds,
} from '../sample-sources.ts';
import { Samples } from '../samples.ts';
import { sourceOf } from '../stored.ts';
import { Arrivals } from './arrivals.ts';
import { KNOWN_BAD } from './known-bad.ts';

export const supplyNeeds = { ...sourceNeeds, samples: Samples };
type Parts = Resolved<typeof supplyNeeds>;

/** Neighbouring frames of a camera show the same part, which would count as many. */
const CAMERA_GAP_MS = 1000;
const EVERY_IMAGE = 2 ** 31 - 1;

const NOT_RUNNING = phrase(
  'examples.not-running',
  'The line does not run this draft, so it gets no parts. Teach from a camera or from stored images.',
);

/** An image that may be taught. */
export interface Offer {
  /** It stands for the image if that cannot be opened. */
  name: string;
  /** The caller releases its frame. */
  open(signal: AbortSignal): Promise<Held>;
}

/** The images for one teaching, of which at most `count` are to be taught. */
export interface Supply extends Disposable {
  offers: Offer[];
  count: number;
}

const supplyOf = (offers: Offer[], count = offers.length): Supply => ({
  offers,
  count: Math.min(count, offers.length),
  [Symbol.dispose]: () => undefined,
});

export function storedOffer(parts: Parts, deviceId: string, image: string, given?: string): Offer {
  const name =
    given ?? parts.known.find(deviceId, image)?.name ?? nameOf(image).replace(/^.*\//, '');
  const draft = parts.samples.draftOf(deviceId);
  return {
    name,
    open: async () => ({ ...(await imageToHold(parts, draft, { deviceId, image })), name }),
  };
}

async function liveSupply(
  parts: Parts,
  deviceId: string,
  from: Extract<GoodParts, { kind: 'parts' | 'camera' }>,
): Promise<Supply> {
  const { actors } = parts;
  const draft = parts.samples.draftOf(deviceId);
  if (from.kind === 'parts' && !draft.runs) throw new StationError('conflict', NOT_RUNNING);
  const view = await draft.view();
  const cameraId = runningCamera(parts, 'camera' in from ? from.camera : undefined, view?.cameraId);
  const takenWith =
    (await runningGeometry(parts, cameraId, view?.cameraId)) ?? (view && geometryOf(view.settings));
  const arrivals =
    from.kind === 'parts'
      ? new Arrivals(
          (offer) => actors.subscribe(MarkedFrames, ({ frame }) => offer(frame), { deviceId }),
          0,
        )
      : new Arrivals(
          (offer) => actors.subscribe(CameraFrames, offer, { deviceId: cameraId }),
          CAMERA_GAP_MS,
        );
  const open: Offer['open'] = async (signal) => fromCamera(await arrivals.next(signal), takenWith);
  const offers = Array.from({ length: from.count }, (_, at) => ({ name: `#${at + 1}`, open }));
  return { ...supplyOf(offers), [Symbol.dispose]: () => arrivals[Symbol.dispose]() };
}

export async function supplyFor(parts: Parts, deviceId: string, from: GoodParts): Promise<Supply> {
  switch (from.kind) {
    case 'parts':
    case 'camera':
      return liveSupply(parts, deviceId, from);
    case 'source': {
      const { source, rest: within } = sourceOf(parts, from.source);
      const listed = await source.list({ deviceId, within, limit: EVERY_IMAGE });
      const offers = listed.map(({ key, name }) =>
        storedOffer(parts, deviceId, `${source.kind}:${key}`, name),
      );
      return supplyOf(offers, from.count);
    }
    case 'images':
      return supplyOf(from.images.map((image) => storedOffer(parts, deviceId, image)));
    case 'uploads': {
      const draft = parts.samples.draftOf(deviceId);
      const offers = from.uploads.map((upload) => ({
        name: parts.transfers.get(upload).name,
        open: () => imageToHold(parts, draft, { deviceId, upload }),
      }));
      return supplyOf(offers);
    }
    case 'held': {
      const held = parts.samples.of(deviceId)?.held;
      if (!held) throw new StationError('conflict', NO_IMAGE_HELD);
      const frame = held.frame.retain();
      const offer = { name: held.name, open: async () => ({ ...held, frame: frame.retain() }) };
      return { ...supplyOf([offer]), [Symbol.dispose]: () => frame.release() };
    }
  }
}

/** Throws the reason why an image is no example of a good part for this inspection, if there is one. */
export async function expectFit(parts: Parts, deviceId: string, held: Held): Promise<void> {
  if (parts.known.find(deviceId, held.image)?.label === 'bad')
    throw new StationError('conflict', KNOWN_BAD);
  if (await parts.samples.draftOf(deviceId).isOutdated(held))
    throw new StationError('conflict', OUTDATED);
}
