import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { run } from '../../src/main/extensions/tools/drawn.fixture.ts';
import type { Figure } from './figure.ts';
import { greyPhotograph, PHOTOGRAPHS } from './photographs.ts';

const SETS = [
  { folder: 'codes/code128-1', title: 'Code 128' },
  { folder: 'codes/datamatrix-1', title: 'Data Matrix' },
  { folder: 'codes/qrcode-3', title: 'QR' },
];

export async function measure({ quick }: { quick: boolean }): Promise<Figure[]> {
  const figures: Figure[] = [];
  let misread = 0;
  for (const { folder, title } of quick ? SETS.slice(0, 1) : SETS) {
    const files = readdirSync(join(PHOTOGRAPHS, folder)).filter((file) => file.endsWith('.png'));
    let right = 0;
    for (const file of files) {
      const { text } = await run('code', await greyPhotograph(`${folder}/${file}`));
      const truth = readFileSync(join(PHOTOGRAPHS, folder, file.replace(/png$/, 'txt')), 'utf8');
      if (text === truth) right++;
      else if (text !== undefined) misread++;
    }
    figures.push({
      what: `${title} read, of ${files.length}`,
      value: right,
      atLeast: files.length,
    });
  }
  return [...figures, { what: 'Codes read wrongly', value: misread, atMost: 0 }];
}
