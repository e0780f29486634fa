import { run, teach } from '../../src/main/extensions/tools/drawn.fixture.ts';
import type { Figure } from './figure.ts';
import { greyPhotograph } from './photographs.ts';

const SEARCHES = [
  { what: 'Whole LEDs found', pattern: 'led', scene: 'leds', parts: 36, params: {} },
  { what: 'Clips found', pattern: 'clip', scene: 'clips', parts: 3, params: { angle_range: 180 } },
  {
    what: 'Clips found among the LEDs',
    pattern: 'clip',
    scene: 'leds',
    parts: 0,
    params: { angle_range: 180 },
  },
];

export async function measure({ quick }: { quick: boolean }): Promise<Figure[]> {
  const figures: Figure[] = [];
  for (const { what, pattern, scene, parts, params } of quick ? SEARCHES.slice(0, 1) : SEARCHES) {
    const taught = teach('locate', await greyPhotograph(`locate/${pattern}.png`));
    const image = await greyPhotograph(`locate/${scene}.png`);
    const { instances = [] } = run('locate', image, { ...params, max_count: 100 }, { taught });
    figures.push({ what, value: instances.length, atLeast: parts, atMost: parts });
  }
  return figures;
}
