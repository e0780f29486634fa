import type { TriedImage } from '../../shared/contract/inspection.ts';
import { phraseOfError } from '../../shared/errors.ts';
import type { Resolved } from '../core/services/token.ts';
import { Frame } from '../imaging/frame.ts';
import { fitView } from '../imaging/live/cut.ts';
import { Previews } from '../imaging/live/previews.ts';
import { judge } from './judge.ts';
import { Known } from './known.ts';
import type { Program } from './program.ts';
import { storedFrame, storedNeeds } from './stored.ts';

export const trialNeeds = { ...storedNeeds, known: Known, previews: Previews };

const THUMBNAIL = { width: 160, height: 120 };

type Verdict = TriedImage['draft'];

const verdictIn = ({ pass, reason, reasonPhrase }: Verdict): Verdict => ({
  pass,
  reason,
  reasonPhrase,
});

/** Judges one stored image. One that cannot be read is a reject, with no thumbnail. */
export async function tryImage(
  parts: Resolved<typeof trialNeeds>,
  about: Pick<TriedImage, 'image' | 'name' | 'known'>,
  programs: { committed: Program | null; draft: Program },
  wantsThumbnail: (tried: TriedImage) => boolean,
): Promise<TriedImage & { isRead: boolean }> {
  const { committed, draft } = programs;
  const frame = await storedFrame(parts, about.image, about.name).catch(phraseOfError);
  if (!(frame instanceof Frame)) {
    const unread = { pass: false, reason: frame.text, reasonPhrase: frame };
    return {
      ...about,
      committed: committed && unread,
      draft: unread,
      thumbnail: null,
      isRead: false,
    };
  }
  try {
    const { image } = frame;
    const { bench } = parts.runners;
    const tried = {
      ...about,
      committed: committed && verdictIn(await judge(bench, committed, image)),
      draft: verdictIn(await judge(bench, draft, image)),
      thumbnail: null,
      isRead: true,
    };
    if (!wantsThumbnail(tried)) return tried;
    const view = fitView(image, null, THUMBNAIL);
    const { payload } = await parts.previews(image, view, { as: 'jpeg' });
    return { ...tried, thumbnail: Buffer.from(payload).toString('base64') };
  } finally {
    frame.release();
  }
}
