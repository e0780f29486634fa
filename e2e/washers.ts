import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import sharp from 'sharp';

/** Writes a 640 by 480 picture of a washer for each diameter of its bore. Returns the files. */
export async function drawWashers(folder, bores) {
  mkdirSync(folder, { recursive: true });
  const files = bores.map((_, at) => join(folder, `washer-${at + 1}.png`));
  for (const [at, bore] of bores.entries()) {
    const svg = `<svg width="640" height="480"><rect width="640" height="480" fill="#222"/>
      <circle cx="320" cy="240" r="150" fill="#ccc"/><circle cx="320" cy="240" r="${bore / 2}" fill="#222"/></svg>`;
    await sharp(Buffer.from(svg)).removeAlpha().png().toFile(files[at]);
  }
  return files;
}
