import fc from 'fast-check';
import { expect, test } from 'vitest';
import { StationClient } from '../../../shared/client.ts';
import { contract } from '../../../shared/contract/index.ts';
import { lampStation } from '../../recipes/lamp.fixture.ts';
import { Dispatcher } from './dispatcher.ts';

test("a watcher hears the state now and after another client's change", async () => {
  const station = await lampStation();
  const heard = [];
  const watcher = new StationClient(station.connect('calls'));
  const stop = watcher.watch('station.status', {}, ({ value }) =>
    heard.push(value.activeRecipe.id),
  );
  await expect.poll(() => heard).toEqual(['a']);
  await station.call('recipes.activate', { id: 'b' });
  await expect.poll(() => heard.at(-1)).toBe('b');

  stop();
  await station.call('recipes.activate', { id: 'a' });
  await new Promise((resolve) => watcher.watch('station.time', {}, resolve));
  expect(heard.at(-1)).toBe('b');
});

test('a watch lasts through an error', async () => {
  const station = await lampStation();
  const heard = [];
  station.client.watch('recipes.get', { id: 'new' }, (u) =>
    heard.push(u.error?.code ?? u.value.id),
  );
  await expect.poll(() => heard).toEqual(['not_found']);
  await station.call('recipes.create', { title: 'new' });
  await expect.poll(() => heard).toEqual(['not_found', 'new']);
});

test('a call that changes the station cannot be watched', async () => {
  const station = await lampStation();
  const { error } = await new Promise((resolve) =>
    station.client.watch('recipes.activate', { id: 'b' }, resolve),
  );
  expect(error.code).toBe('invalid_input');
  expect((await station.active()).id).toBe('a');
});

test('invalid input is refused with the field named, and deep input with the limit', async () => {
  const { call, set } = await lampStation();
  await expect(call('recipes.activate', { id: 'b', draft: 'maybe' })).rejects.toMatchObject({
    code: 'invalid_input',
    fields: [{ path: 'draft' }],
  });
  await expect(set(JSON.parse(`${'['.repeat(70)}${']'.repeat(70)}`))).rejects.toThrow('64 levels');
});

test('no message, however wrong, ends the link', async () => {
  const station = await lampStation();
  const link = station.connect('calls');
  const answers = [];
  link.onMessage((text) => answers.push(JSON.parse(text)));
  const request = fc.record({
    jsonrpc: fc.constant('2.0'),
    id: fc.nat(),
    method: fc.constantFrom('$/watch', '$/unwatch', 'constructor', ...Object.keys(contract)),
    params: fc.jsonValue(),
  });
  const texts = fc.oneof(fc.string(), fc.json(), request.map(JSON.stringify));
  for (const text of [...fc.sample(texts, 200), '[null]', 'null']) link.send(text);
  link.send('{"jsonrpc":"2.0","id":"last","method":"$/ping"}');
  await expect.poll(() => answers).toContainEqual({ jsonrpc: '2.0', id: 'last', result: null });
  expect(answers.filter((answer) => answer.error?.data?.code === 'internal')).toEqual([]);
});

test('open calls fail when the link closes', async () => {
  const link = (await lampStation()).connect('calls');
  const open = new StationClient(link).call('recipes.list', {});
  link.close();
  await expect(open).rejects.toMatchObject({ code: 'unavailable' });
});

test('the built-in extensions implement the whole contract', async () => {
  const { builtInExtensions } = await import('../../station.ts');
  const station = await lampStation({ extensions: builtInExtensions, recipes: [], start: false });
  const names = (await station.services.get(Dispatcher)).list().map(({ name }) => name);
  expect(names).toEqual(expect.arrayContaining(Object.keys(contract)));
});
