import { expect, test } from 'vitest';
import { caliper } from '../../../../main/extensions/tools/caliper/definition.ts';
import { describe } from '../../../../main/inspection/params.ts';
import { z } from '../../../../main/sdk.ts';
import { staleLimits } from './stale-limits.ts';

const stale = (tool, entry, path, value) =>
  staleLimits(describe(tool), entry, { path, value }).map(({ name }) => name);

test("a caliper's limits go when its shape no longer measures them", () => {
  const [circle, line] = [{ shape: 'circle' }, { shape: 'line' }];
  const bore = { region: circle, limits: { diameter: { max: 18.6 }, x: { min: null } } };
  expect(stale(caliper, bore, ['region'], line)).toEqual(['diameter']);
  expect(stale(caliper, bore, ['region'], undefined)).toEqual(['diameter']);
  expect(stale(caliper, bore, ['region'], { ...circle, radius: 9 })).toEqual([]);
  expect(stale(caliper, bore, ['contrast'], 30)).toEqual([]);
  const gap = { limits: { width: { min: { __var: 'gap' } } } };
  expect(stale(caliper, gap, ['region'], line)).toEqual([]);
  expect(stale(caliper, gap, ['region'], circle)).toEqual(['width']);
});

test('so do the limits that any tool starts with, when a param leaves its default', () => {
  const tool = {
    type: 'thread',
    title: 'Thread',
    params: z.object({ mode: z.enum(['pitch', 'depth']).default('pitch') }),
    measurements: { pitch: { title: 'Pitch', min: 1, when: { mode: ['pitch'] } } },
  };
  expect(stale(tool, {}, ['mode'], 'depth')).toEqual(['pitch']);
  expect(stale(tool, {}, ['mode'], undefined)).toEqual([]);
});
