import { posix } from 'node:path';
import { phrase, StationError } from '../../sdk.ts';
import type { ContentFile } from '../../unstable.ts';

const TYPES: Record<string, string> = {
  '.png': 'image/png',
  '.jpg': 'image/jpeg',
  '.jpeg': 'image/jpeg',
  '.webp': 'image/webp',
  '.gif': 'image/gif',
  '.svg': 'image/svg+xml',
};
const SHRUNK_ABOVE = 400_000;
const MOST_A_PAGE = 24 * 2 ** 20;
const SOURCE = /(<img\b[^<>]{0,500}?\ssrc=)(?:"([^"<>]{1,1500})"|'([^'<>]{1,1500})')/gi;

/** Undoes the escapes of HTML and of a URL. */
function pathIn(source: string): string {
  const text = source
    .replaceAll(/&#x(2f|27);/g, (_, code) => String.fromCharCode(Number.parseInt(code, 16)))
    .replaceAll('&amp;', '&');
  try {
    return posix.normalize(decodeURIComponent(text)).normalize();
  } catch {
    return text;
  }
}

export async function dataUrlOf(
  file: ContentFile,
  shrink: (bytes: Uint8Array) => Promise<Uint8Array>,
): Promise<string> {
  const type = TYPES[posix.extname(file.path).toLowerCase()] ?? '';
  const saved = await file.read();
  const isLarge = saved.length > SHRUNK_ABOVE && !/svg|gif/.test(type);
  const small = isLarge ? await shrink(saved).catch(() => undefined) : undefined;
  return `data:${small ? 'image/webp' : type};base64,${Buffer.from(small ?? saved).toString('base64')}`;
}

/** Puts a page's pictures into it, so that it needs nothing else. One that is missing shows its text. */
export async function withPictures(
  html: string,
  files: ContentFile[],
  load: (file: ContentFile) => Promise<string>,
): Promise<string> {
  // Windows does not tell the cases apart, so neither did the page's author.
  const pictures = new Map(
    files
      .filter(({ path }) => Object.hasOwn(TYPES, posix.extname(path).toLowerCase()))
      .map((file) => [file.path.toLowerCase(), file]),
  );
  let [result, from] = ['', 0];
  for (const { 0: whole, 1: start, 2: quoted, 3: other = '', index } of html.matchAll(SOURCE)) {
    const file = pictures.get(pathIn(quoted ?? other).toLowerCase());
    if (!file) continue;
    result += `${html.slice(from, index)}${start}"${await load(file)}"`;
    from = index + whole.length;
    if (result.length > MOST_A_PAGE)
      throw new StationError(
        'too_large',
        phrase('pages.pictures-too-large', "The page's pictures exceed {limit} MiB.", {
          limit: MOST_A_PAGE / 2 ** 20,
        }),
      );
  }
  return result + html.slice(from);
}
