import { resolve } from 'node:path';
import sharp from 'sharp';

/** Real photographs are kept beside the checkout, as their licences are not the project's. */
export const PHOTOGRAPHS: string = resolve(import.meta.dirname, '../../../shared/data/images');

export interface GreyPhotograph {
  width: number;
  height: number;
  format: 'Mono8';
  data: Uint8Array;
}

/** `path` leads from the folder of the photographs to a file, as in `board/00041004_temp.jpg`. */
export async function greyPhotograph(path: string): Promise<GreyPhotograph> {
  const { data, info } = await sharp(resolve(PHOTOGRAPHS, path))
    .flatten({ background: '#fff' })
    .greyscale()
    .raw()
    .toBuffer({ resolveWithObject: true });
  return { width: info.width, height: info.height, format: 'Mono8', data };
}
