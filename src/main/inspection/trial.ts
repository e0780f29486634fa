import type { TriedImage } from '../../shared/contract/inspection.ts';
import { phraseOfError } from '../../shared/errors.ts';
import type { Phrase } from '../../shared/phrase.ts';
import type { Resolved } from '../core/services/token.ts';
import { Frame } from '../imaging/frame.ts';
import type { Image } from '../imaging/image.ts';
import { fitView } from '../imaging/live/cut.ts';
import { Previews } from '../imaging/live/previews.ts';
import { judge } from './judge.ts';
import { Known } from './known.ts';
import { imageAt, type StoredProgram, storedFrame, storedNeeds, storedPart } from './stored.ts';

export const trialNeeds = { ...storedNeeds, known: Known, previews: Previews };

const THUMBNAIL = { width: 160, height: 120 };

type Verdict = TriedImage['draft'];

const verdictIn = ({ pass, reason, reasonPhrase }: Verdict): Verdict => ({
  pass,
  reason,
  reasonPhrase,
});

const rejectFor = (why: Phrase): Verdict => ({ pass: false, reason: why.text, reasonPhrase: why });

/** A small JPEG as Base64. */
export async function thumbnailOf(
  { previews }: Resolved<typeof trialNeeds>,
  image: Image,
): Promise<string> {
  const { payload } = await previews(image, fitView(image, null, THUMBNAIL), { as: 'jpeg' });
  return Buffer.from(payload).toString('base64');
}

/** Judges one stored image. One that cannot be read is a reject, with no thumbnail. */
export async function tryImage(
  parts: Resolved<typeof trialNeeds>,
  about: Pick<TriedImage, 'image' | 'name' | 'known'>,
  programs: { committed: StoredProgram | null; draft: StoredProgram },
  wantsThumbnail: (tried: TriedImage) => boolean,
): Promise<TriedImage & { isRead: boolean }> {
  const { committed, draft } = programs;
  const frame = await storedFrame(parts, about.image, about.name).catch(phraseOfError);
  if (!(frame instanceof Frame)) {
    const unread = rejectFor(frame);
    return {
      ...about,
      committed: committed && unread,
      draft: unread,
      thumbnail: null,
      isRead: false,
    };
  }
  const judgeBy = async (program: StoredProgram): Promise<{ verdict: Verdict; image?: Image }> => {
    let image: Image;
    try {
      image = imageAt(frame.image, about.name, program.bitDepth);
    } catch (error) {
      return { verdict: rejectFor(phraseOfError(error)) };
    }
    const part = await storedPart(parts, about.image);
    return { verdict: verdictIn(await judge(parts.runners.bench, program, image, part)), image };
  };
  try {
    const before = committed && (await judgeBy(committed)).verdict;
    const { verdict, image } = await judgeBy(draft);
    const tried = {
      ...about,
      committed: before,
      draft: verdict,
      thumbnail: null,
      isRead: image !== undefined,
    };
    if (!image || !wantsThumbnail(tried)) return tried;
    return { ...tried, thumbnail: await thumbnailOf(parts, image) };
  } finally {
    frame.release();
  }
}
