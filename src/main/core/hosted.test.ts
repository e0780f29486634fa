import { expect, test } from 'vitest';
import { startStation } from '../../../test/station.ts';
import { defineExtension } from './extension.ts';

test('hosted services outlive recipes, survive a failing one and stop last to first', async () => {
  const events = [];
  const service = (name) => ({
    name,
    start({ signal }) {
      events.push(`start ${name}`);
      return () => void events.push(`stop ${name}, aborted ${signal.aborted}`);
    },
  });
  const extension = defineExtension('links', (s) => {
    s.hosted(service('first'));
    s.hosted({ name: 'Broken link', start: () => Promise.reject(new Error('No cable.')) });
    s.hosted(service('second'));
  });
  const station = await startStation({
    extensions: [extension],
    recipes: [{ title: 'a' }, { title: 'b' }],
  });

  await station.client.call('recipes.activate', { id: 'b' });
  expect(events).toEqual(['start first', 'start second']);
  expect((await station.status()).notices).toMatchObject([
    { severity: 'error', message: 'Broken link did not start. No cable.' },
  ]);
  await station.stop();
  expect(events.slice(2)).toEqual(['stop second, aborted true', 'stop first, aborted true']);
});
