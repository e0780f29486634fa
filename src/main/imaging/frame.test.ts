import { expect, test } from 'vitest';
import { FramePool } from './frame.ts';

const shape = { width: 64, height: 64, format: 'Mono8' };

test('memory is used again only after its last holder has let go', () => {
  const pool = new FramePool();
  const frame = pool.take(shape).retain();
  const { buffer } = frame.image.data;
  frame.release();
  expect(pool.take(shape).image.data.buffer).not.toBe(buffer);
  frame.release();
  expect(pool.take(shape).image.data.buffer).toBe(buffer);
  expect(() => frame.release()).toThrow('once too often');
  expect(() => frame.retain()).toThrow('after its last release');
});

test('a full pool refuses and counts, until a frame is released', () => {
  const pool = new FramePool({ bytes: 8192, spareBytes: 0 });
  const first = pool.take(shape);
  pool.take(shape);
  expect(() => pool.take(shape)).toThrow(expect.objectContaining({ code: 'busy' }));
  first.release();
  expect(pool.take(shape).image.data.buffer).not.toBe(first.image.data.buffer);
  expect(pool).toMatchObject({ turnedAway: 1, inUse: 2 });
});
