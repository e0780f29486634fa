import { describe, expect, test } from 'vitest';
import { writeFiles } from '../../../test/files.ts';
import { startStation } from '../../../test/station.ts';
import { decimalMarkOf } from '../../shared/numbers.ts';
import { joined, phrase, phraseOf } from '../../shared/phrase.ts';
import { translator } from '../../shared/texts.ts';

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

describe('a phrase', () => {
  async function speaking(code, files = {}) {
    const { save, get } = await start();
    for (const [name, content] of Object.entries(files)) save(name, JSON.stringify(content));
    const language = await get(code);
    return translator(language.texts, decimalMarkOf(code), language);
  }
  const tooLarge = phrase('reason.limit', '{tool} {measurement} {value} {unit}, limit {limit}', {
    tool: 'Light blobs 1.5',
    measurement: phraseOf('diameter'),
    value: 20.371,
    unit: 'mm',
    limit: 18.6,
    decimals: 2,
  });
  const stopped = phrase('device.stopped', 'The device was stopped.');
  const notRunning = phrase('device.not-running', '{device} is not running. {cause}', {
    device: 'Sign in again.',
    cause: stopped,
  });
  const wrongPassphrase = phrase(
    'backup.wrong-passphrase',
    'The passphrase is wrong. Nothing was changed.',
  );

  test('is worded by its key, with its numbers and inner phrases, and its names stay', async () => {
    const say = await speaking('de');
    expect(say(tooLarge)).toBe('Light blobs 1.5: Durchmesser 20,37 mm, Grenze 18,60');
    expect(say(notRunning)).toBe('Sign in again. läuft nicht. Das Gerät wurde gestoppt.');
    expect(say({ ...stopped, text: 'An earlier wording.' })).toBe(say(stopped));
    expect(say(joined([stopped, 'Exposure', stopped], 'lines')).split('\n')).toEqual([
      say(stopped),
      'Belichtung',
      say(stopped),
    ]);
  });

  test('is its own sentence in English', async () => {
    const say = await speaking('en');
    for (const one of [tooLarge, notRunning]) expect(say(one)).toBe(one.text);
  });

  test('with an unknown key falls back on the texts, and then on its English', async () => {
    const say = await speaking('de', {
      'de.json': { texts: { 'No air at {0}.': 'Keine Luft an {0}.' } },
    });
    expect(say(phrase('press.no-air', 'No air at {place}.', { place: 'V1' }))).toBe(
      'Keine Luft an V1.',
    );
    expect(say(phrase('press.halted', 'The press halted. {cause}', { cause: stopped }))).toBe(
      `The press halted. ${say(stopped)}`,
    );
    expect(say(phrase('constructor', 'Odd.'))).toBe('Odd.');
  });

  test('keeps its English where the translation asks for a value that it lacks', async () => {
    const say = await speaking('fr', {
      'fr.json': { phrases: { 'device.stopped': '{nom} arrêté.' } },
    });
    expect(say(stopped)).toBe(stopped.text);
  });

  test('is translated by a file that has only texts', async () => {
    const texts = {
      Diameter: 'Diamètre',
      '{0} {+1} {2}, limit {3}': '{0} : {+1} {2}, limite {3}',
      'The passphrase is wrong.': 'Phrase erronée.',
      'Nothing was changed.': 'Rien n’a changé.',
    };
    const say = await speaking('fr', { 'fr.json': { texts } });
    expect(say(tooLarge)).toBe('Light blobs 1.5 : Diamètre 20,37 mm, limite 18,60');
    expect(say(wrongPassphrase)).toBe('Phrase erronée. Rien n’a changé.');
  });

  test("takes a plant's texts before the built-in translation, whole or by the sentence", async () => {
    const texts = {
      '{0} is not running. {1}': '{0} steht. {1}',
      'Nothing was changed.': 'Alles bleibt.',
      Diameter: 'Ø',
    };
    const say = await speaking('de', { 'de.json': { texts } });
    expect(say(notRunning)).toBe(`Sign in again. steht. ${say(stopped)}`);
    expect(say(wrongPassphrase)).toBe('Die Passphrase ist falsch. Alles bleibt.');
    expect(say(tooLarge)).toContain(': Ø 20,37 mm');
  });

  test("takes a plant's English in English only", async () => {
    const files = { 'en.json': { texts: { 'The device was stopped.': 'It stands.' } } };
    expect((await speaking('en', files))(notRunning)).toBe(
      'Sign in again. is not running. It stands.',
    );
    expect((await speaking('de', files))(stopped)).toBe('Das Gerät wurde gestoppt.');
  });

  test('goes by its key within one file, and lends its translation to its bare sentence', async () => {
    const file = {
      phrases: { 'device.stopped': 'Halt.', 'device.not-running': '{device} ruht. {cause}' },
      texts: { 'The device was stopped.': 'Aus.' },
    };
    const say = await speaking('de', { 'de.json': file });
    expect(say(stopped)).toBe('Halt.');
    expect(say('Top is not running. The device was stopped.')).toBe('Top ruht. Aus.');
  });
});
