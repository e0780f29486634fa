// Draws the demo's trays of links, and teaches its recipe: npx node scripts/draw-trays.js
import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { trayInspection } from '../src/main/extensions/demo/tray.ts';
import { imageOf, PAINTS, tray } from '../src/main/extensions/demo/trays.fixture.ts';
import { teach } from './source-tools.js';

const pictures = {
  '1-good.jpg': {},
  '2-good.jpg': {},
  '3-wrong-paint.jpg': { 4: { paint: 'yellow' } },
  '4-good.jpg': {},
  '5-long-pitch.jpg': { 3: { pitch: 28.6 } },
  '6-good.jpg': {},
  '7-good.jpg': {},
  '8-link-missing.jpg': { 5: null },
  '9-good.jpg': {},
};

const resources = join(import.meta.dirname, '../resources');
mkdirSync(join(resources, 'trays'), { recursive: true });
for (const [at, [file, changes]] of Object.entries(pictures).entries())
  await tray(at + 1, changes)
    .jpeg({ quality: 85 })
    .toFile(join(resources, 'trays', file));

const { link, paint } = trayInspection.tools;
const pattern = teach('locate', await imageOf(tray(0)), { region: link.region });
let palette = null;
for (const exampleName of Object.keys(PAINTS)) {
  const image = await imageOf(tray(0, { 1: { paint: exampleName } }));
  palette = teach('colour', image, { region: paint.region }, { exampleName, taught: palette });
}
writeFileSync(join(resources, 'demo/tray/link.taught'), pattern.bytes);
writeFileSync(join(resources, 'demo/tray/paint.taught'), palette.bytes);
