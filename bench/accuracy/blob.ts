import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { run } from '../../src/main/extensions/tools/drawn.fixture.ts';
import type { Figure } from './figure.ts';
import { greyPhotograph, PHOTOGRAPHS } from './photographs.ts';

const COINS = 24;

export async function measure(): Promise<Figure[]> {
  const file = readdirSync(join(PHOTOGRAPHS, 'coins')).find((name) => name.endsWith('.png'));
  const image = await greyPhotograph(`coins/${file}`);
  return ['automatic', 'local'].map((threshold) => ({
    what: `Coins counted with the ${threshold} threshold`,
    value: run('blob', image, { threshold }).measurements.count,
    atLeast: COINS,
    atMost: COINS,
  }));
}
