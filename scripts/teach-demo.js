// Teaches the demo recipes' tools from simulated good parts: npx node scripts/teach-demo.js [PRODUCT]...
import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { packageFolder } from '../bin/pinned-node.js';
import { MM_PER_PIXEL, partOf } from '../src/main/extensions/cameras/simulated/parts.ts';
import { inspections } from '../src/main/extensions/demo/inspections.ts';
import { shoot } from '../src/main/extensions/demo/parts.fixture.ts';
import { functions } from '../src/main/extensions/tools/functions.ts';
import { moved } from '../src/shared/poses.ts';

/** No test and no demo recipe has this seed. */
const SEED = 424_242;
const GOOD_PARTS = 100;

for (const [product, { tools }] of Object.entries(inspections)) {
  if (process.argv.length > 2 && !process.argv.includes(product)) continue;
  const batch = { product, seed: SEED, defectPercent: 0 };
  const taught = {};
  for (let number = 1; number <= GOOD_PARTS; number++) {
    const input = { image: shoot(batch, number), imageKey: `${product} ${number}` };
    const { centre, angleDegrees } = partOf(batch, number);
    let pose;
    for (const [id, params] of Object.entries(tools)) {
      if (params.type === 'locate') {
        const angle = (angleDegrees * Math.PI) / 180;
        const middle = {
          x: 612 + centre.x / MM_PER_PIXEL / 2,
          y: 512 + centre.y / MM_PER_PIXEL / 2,
          angle,
        };
        const truth = { ...moved({ x: -612, y: -512 }, middle), angle };
        taught[id] ??= {
          key: `${product} ${id}`,
          bytes: functions.locate.teach({ ...input, params, pose: truth }),
        };
        ({ pose } = functions.locate.run({
          ...input,
          params: { min_score: 40, ...params },
          taught: taught[id],
        }));
        if (!(Math.cos(pose?.angle - angle) > 0.999))
          throw new Error(`${id} missed part ${number} of ${product}.`);
      } else if (params.type === 'difference') {
        taught[id] = {
          bytes: functions.difference.teach({
            ...input,
            params: { turn: true, ...params },
            pose,
            taught: taught[id],
          }),
        };
      }
    }
  }
  const folder = join(packageFolder, 'resources', 'demo', product);
  mkdirSync(folder, { recursive: true });
  for (const [id, { bytes }] of Object.entries(taught))
    writeFileSync(join(folder, `${id}.taught`), bytes);
}
