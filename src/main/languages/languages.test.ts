import { expect, test } from 'vitest';
import { writeFiles } from '../../../test/files.ts';
import { startStation } from '../../../test/station.ts';

async function start(flags) {
  const station = await startStation({ flags });
  return {
    ...station,
    save: (name, text) => writeFiles(station.dataFolder, { [`languages/${name}`]: text }),
    get: (code) => station.client.call('languages.get', { code }),
    list: () => station.client.call('languages.list', {}),
    notices: async () => (await station.status()).notices.map(({ message }) => message),
  };
}

test('English, German and Spanish are built in, and a setting picks the default', async () => {
  const { list } = await start({ station: { language: 'de' } });
  expect(await list()).toEqual({ default: 'de', codes: ['en', 'de', 'es'] });
});

test('a file that is dropped in adds a language, saved by Notepad as it may be', async () => {
  const { save, get, list } = await start();
  const text =
    '\ufeff{\r\n"screens": {"results": "Résultats", "run": ""}, // ours\r\n"texts": {"Gain": "Gain é"},}';
  save('fr.json', Buffer.from(text, 'utf16le'));
  expect((await list()).codes).toContain('fr');
  const { screens, texts } = await get('fr');
  expect(screens).toEqual({ 'screens.results': 'Résultats' });
  expect(texts).toEqual({ Gain: 'Gain é' });
});

test("a plant's file changes single words, and a region builds on its language", async () => {
  const { save, get } = await start();
  save('de.json', '{"run": {"states": {"pass": "i.O."}}}');
  save('de_CH.json', '{"backups": {"size": "Grösse"}}');
  expect((await get('de-CH')).screens).toMatchObject({
    'run.states.pass': 'i.O.',
    'run.states.fail': 'Schlecht',
    'backups.size': 'Grösse',
  });
});

test('a file that breaks is reported with its line, and its last good texts stay', async () => {
  const { save, get, notices } = await start();
  save('fr.json', '{"app": {"close": "Fermer"}}');
  await get('fr');
  save('fr.json', '{\n"app": {"close" "Fermer"}}');
  save('french words.json', '{}');
  save('it.json', '{"app": {"close": 1}}');
  expect((await get('fr')).screens).toEqual({ 'app.close': 'Fermer' });
  expect((await notices()).sort()).toEqual([
    expect.stringMatching(/^languages\/fr.json, line 2, column 17, is not valid JSON/),
    'languages/french words.json must be named after its language, as fr.json is.',
    'languages/it.json: app.close must be a text or an object of texts.',
  ]);

  save('fr.json', '{"app": {"close": "Quitter"}}');
  expect((await get('fr')).screens).toEqual({ 'app.close': 'Quitter' });
  expect(await notices()).toHaveLength(2);
});
