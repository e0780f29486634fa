import fc from 'fast-check';
import { expect, test } from 'vitest';
import { ViewerMessage } from '../../shared/frames.ts';
import { panBy, place, requestFor, WHOLE_IMAGE, zoomAt } from './viewport.ts';

const scene = { image: { width: 2000, height: 1000 }, canvas: { width: 1000, height: 1000 } };

const size = (max) =>
  fc.record({ width: fc.integer({ min: 1, max }), height: fc.integer({ min: 1, max }) });
const coordinate = fc.integer({ min: -3000, max: 3000 });
const move = fc.record({
  at: fc.record({ x: coordinate, y: coordinate }),
  factor: fc.option(fc.double({ min: 0.1, max: 10, noNaN: true })),
});
const journeys = fc
  .tuple(fc.record({ image: size(20_000), canvas: size(5000) }), fc.array(move))
  .map(([scene, moves]) => ({
    scene,
    viewport: moves.reduce(
      (now, { at, factor }) => (factor ? zoomAt(now, scene, at, factor) : panBy(now, scene, at)),
      WHOLE_IMAGE,
    ),
  }));

test('the whole image is centred and asked for at the size of the canvas', () => {
  expect(place(WHOLE_IMAGE, scene)).toEqual({ origin: { x: 0, y: 250 }, scale: 0.5 });
  expect(requestFor(WHOLE_IMAGE, scene.canvas, scene.image)).toEqual({
    region: null,
    ...scene.canvas,
  });
});

test('zooming keeps the point under the pointer in place', () => {
  const { origin, scale } = place(zoomAt(WHOLE_IMAGE, scene, { x: 250, y: 500 }, 8), scene);
  expect([(250 - origin.x) / scale, (500 - origin.y) / scale, scale]).toEqual([500, 500, 4]);
});

test('a zoomed view asks for the pixels it shows and never for more than the image has', () => {
  const zoomed = zoomAt(WHOLE_IMAGE, scene, { x: 500, y: 500 }, 8);
  expect(requestFor(zoomed, scene.canvas, scene.image)).toEqual({
    region: { x: 875, y: 375, width: 250, height: 250 },
    width: 250,
    height: 250,
  });
});

test('panning moves the image with the finger and stops at its edge', () => {
  const zoomed = zoomAt(WHOLE_IMAGE, scene, { x: 500, y: 500 }, 4);
  const originAfter = (x) => place(panBy(zoomed, scene, { x, y: 0 }), scene).origin.x;
  expect([0, 100, 9999].map(originAfter)).toEqual([-1500, -1400, 0]);
});

test('zooming far out always ends at the whole image', () => {
  fc.assert(
    fc.property(journeys, ({ scene, viewport }) => {
      expect(zoomAt(viewport, scene, { x: 0, y: 0 }, 1e-9)).toBe(WHOLE_IMAGE);
    }),
  );
});

test('after any moves the request is valid, lies in the image and covers what is visible', () => {
  fc.assert(
    fc.property(journeys, ({ scene: { image, canvas }, viewport }) => {
      const request = requestFor(viewport, canvas, image);
      ViewerMessage.parse({ op: 'view', view: 1, deviceId: 'd', ...request });
      const region = request.region ?? { x: 0, y: 0, ...image };
      const { origin, scale } = place(viewport, { image, canvas });
      for (const [axis, side] of Object.entries({ x: 'width', y: 'height' })) {
        const onCanvas = (pixel) => origin[axis] + pixel * scale;
        const end = region[axis] + region[side];
        expect(end).toBeLessThanOrEqual(image[side]);
        expect(onCanvas(region[axis])).toBeLessThan(Math.max(0, onCanvas(0)) + 0.01);
        expect(onCanvas(end)).toBeGreaterThan(Math.min(canvas[side], onCanvas(image[side])) - 0.01);
      }
    }),
  );
});
