import fc from 'fast-check';
import { expect, test } from 'vitest';
import { areaShapes } from '../../../shared/areas.ts';
import { areaLike, drawnArea, gripsOf, kindOf } from './areas.ts';

const point = fc.record({
  x: fc.integer({ min: -20, max: 20 }),
  y: fc.integer({ min: -20, max: 20 }),
});
const kind = fc.constantFrom('rectangle', 'circle', 'ring', 'line');

test('however an area is drawn, changed and dragged, it keeps its kind and the station accepts it', () => {
  fc.assert(
    fc.property(
      kind,
      kind,
      point,
      point,
      fc.array(fc.tuple(fc.nat(), point)),
      (first, second, from, to, drags) => {
        let area = areaLike(second, drawnArea(first, from, to));
        for (const [index, place] of drags)
          area = gripsOf(area)[index % gripsOf(area).length].to(place);
        expect(kindOf(areaShapes[area.shape].parse(area))).toBe(second);
        expect(area.inner_radius >= area.radius).toBe(false);
      },
    ),
  );
});
