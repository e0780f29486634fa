// Teaches the demo recipes' tools from simulated good parts: npx node scripts/teach-demo.js [PRODUCT]...
import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { packageFolder } from '../bin/pinned-node.js';
import { MM_PER_PIXEL, partOf } from '../src/main/extensions/cameras/simulated/parts.ts';
import { inspections } from '../src/main/extensions/demo/inspections.ts';
import { shoot } from '../src/main/extensions/demo/parts.fixture.ts';
import { moved } from '../src/shared/poses.ts';
import { run, teach } from './source-tools.js';

/** No test and no demo recipe has this seed. */
const SEED = 424_242;
const GOOD_PARTS = 100;

for (const [product, { tools }] of Object.entries(inspections)) {
  if (process.argv.length > 2 && !process.argv.includes(product)) continue;
  const batch = { product, seed: SEED, defectPercent: 0 };
  const taught = {};
  for (let number = 1; number <= GOOD_PARTS; number++) {
    const image = shoot(batch, number);
    const { centre, angleDegrees } = partOf(batch, number);
    let pose;
    for (const [id, { type, name: _name, position: _position, ...params }] of Object.entries(
      tools,
    )) {
      if (type === 'locate') {
        const angle = (angleDegrees * Math.PI) / 180;
        const middle = {
          x: 612 + centre.x / MM_PER_PIXEL / 2,
          y: 512 + centre.y / MM_PER_PIXEL / 2,
          angle,
        };
        const truth = { ...moved({ x: -612, y: -512 }, middle), angle };
        taught[id] ??= teach(type, image, params, { pose: truth });
        ({ pose } = run(type, image, params, { taught: taught[id] }));
        if (!(Math.cos(pose?.angle - angle) > 0.999))
          throw new Error(`${id} missed part ${number} of ${product}.`);
      } else if (type === 'difference') {
        taught[id] = teach(type, image, params, { pose, taught: taught[id] });
      }
    }
  }
  const folder = join(packageFolder, 'resources', 'demo', product);
  mkdirSync(folder, { recursive: true });
  for (const [id, { bytes }] of Object.entries(taught))
    writeFileSync(join(folder, `${id}.taught`), bytes);
}
