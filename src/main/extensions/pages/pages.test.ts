import { readdirSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { writeFiles } from '../../../../test/files.ts';
import { scratchFolder } from '../../../../test/scratch.ts';
import { Alarms, defineExtension } from '../../sdk.ts';
import { PageFilters } from '../../unstable.ts';
import web, { WebServer } from '../web/index.ts';
import { startPages, toml } from './pages.fixture.ts';

const word = { 'templates/word.html': '{{ word }}' };
const saying = (text) => toml('word', `word = "${text}"`);

test('the look-up takes the language asked for, then the default one, then a file with none', async () => {
  const names = ['es_hello', 'de_hello', 'hello'];
  const files = Object.fromEntries(names.map((name) => [`pages/${name}.tpl.toml`, saying(name)]));
  const { html, dataFolder } = await startPages(
    { ...word, ...files },
    { flags: { station: { language: 'de' } } },
  );
  expect([await html('hello'), await html('hello', 'es-MX')]).toEqual(['de_hello', 'es_hello']);
  for (const name of names) {
    expect(await html('hello', 'es')).toBe(name);
    rmSync(join(dataFolder, `pages/${name}.tpl.toml`));
  }
  await expect(html('hello', 'es')).rejects.toMatchObject({ code: 'not_found' });
});

test('a template gets its own name, the source, the language, the metadata and the station', async () => {
  const { html, services } = await startPages(
    {
      'templates/facts.html':
        '{{ template_name }} {{ source_path | safe }} {{ lang }} {{ metadata.owner }} {{ values.a }} ' +
        '{{ station.recipe.title }} {{ station.counters.total }} {{ station.alarms[0].message }}',
      'pages/de_facts.tpl.toml': `${toml('facts', 'a = 1\nlang = "xx"')}\n[metadata]\nowner = "QA"`,
    },
    { recipes: [{ title: 'Gear' }] },
  );
  const alarm = { kind: 'air', priority: 'low', message: 'The file is empty.', advice: '' };
  (await services.get(Alarms)).raise('air', alarm);
  expect(await html('facts', 'de')).toBe(
    'facts pages/de_facts.tpl.toml de QA 1 Gear 0 Die Datei ist leer.',
  );
});

test('a TOML file with umlauts renders alike in each encoding that Notepad saves', async () => {
  const text = toml(
    'page',
    "title = \"Größe prüfen\"\nbody = '''\n1. Öl\n2. Tür\n'''\n",
  ).replaceAll('\n', '\r\n');
  const saved = {
    plain: Buffer.from(text),
    marked: Buffer.from(`\ufeff${text}`),
    ansi: Buffer.from(text, 'latin1'),
    unicode: Buffer.from(`\ufeff${text}`, 'utf16le'),
    big: Buffer.from(`\ufeff${text}`, 'utf16le').swap16(),
  };
  const { html, save } = await startPages();
  for (const [name, bytes] of Object.entries(saved)) {
    save({ [`pages/de_${name}.tpl.toml`]: bytes });
    expect(await html(name, 'de'), name).toMatch(
      /<h1>Größe prüfen<\/h1>\s+<ol>\n<li>Öl<\/li>\n<li>Tür<\/li>/,
    );
  }
});

test('a built-in template is overridden by name, also where it is inherited from', async () => {
  const { html, save } = await startPages();
  expect(await html('alarm')).toMatch(/^<!doctype html>/);
  save({ 'templates/base.html': 'ACME{% block content %}{% endblock %}' });
  expect(await html('alarm')).toMatch(/^ACME\s+<h1>About this alarm/);
});

test('pages are compiled once, and again when a file is edited or a reload is asked for', async () => {
  const { html, call, save } = await startPages({ ...word, 'pages/a.tpl.toml': saying('one') });
  const stats = () => call('pages.stats');
  await html('a');
  const first = await stats();
  await html('a');
  expect(await stats()).toMatchObject({ compilations: 1, cache_misses: first.cache_misses });

  save({ 'pages/a.tpl.toml': saying('second') });
  expect([await html('a'), (await stats()).compilations]).toEqual(['second', 1]);
  save({ 'templates/word.html': '{{ word }}!' });
  expect([await html('a'), (await stats()).compilations]).toEqual(['second!', 2]);
  await call('pages.get', { name: 'a', reload: true });
  expect((await stats()).compilations).toBe(3);
});

test('each faulty file is named with its line, and the other pages go on', async () => {
  const { call, html } = await startPages({
    'pages/a.tpl.toml': 'template_name = "page"\n[values]\ntitle = "open',
    'pages/b.tpl.toml': 'template_name = "page"\n\n[valuse]\n',
    'pages/c.tpl.toml': toml('../../config'),
    'templates/d.html': '\n{% endif %}',
  });
  expect(await call('pages.health')).toEqual({
    status: 'degraded',
    problems: [
      expect.stringMatching(/^templates\/d.html, line 2: syntax error/),
      expect.stringMatching(/^pages\/a.tpl.toml, line 3, column \d+, is not valid TOML/),
      'pages/b.tpl.toml, line 3: valuse: Unknown field.',
      'pages/c.tpl.toml names the template ../../config.html, which is missing.',
    ],
  });
  expect(await html('alarm')).toContain('About this alarm');
});

test('a template that eats memory is ended, and the next page renders', async () => {
  const { render } = await startPages();
  const doubling =
    '{% set n = namespace(s="x" * 9999) %}{% for i in range(40) %}{% set n.s = n.s ~ n.s %}{% endfor %}';
  await expect(render(doubling)).rejects.toThrow(
    'templates/t1.html takes too much time or memory.',
  );
  expect(await render('{{ 1 + 1 }}')).toBe('2');
});

test("a picture comes from the pages' folder, and from nowhere else", async () => {
  const { render } = await startPages({ 'pages/Fotos/Tür 1.PNG': 'abc', 'outside.png': 'abc' });
  const body = 'body = "![a](<fotos/Tür 1.png>) ![b](../outside.png)"';
  expect(await render('{{ body | markdown }}', body)).toBe(
    '<p><img src="data:image/png;base64,YWJj" alt="a"> <img src="../outside.png" alt="b"></p>\n',
  );
});

test('an extension adds filters and functions', async () => {
  const folder = writeFiles(scratchFolder(), {
    'more.mjs': `export const filters = { inch: (mm, { digits }) => '<' + (mm / 25.4).toFixed(digits) };
      export const functions = { plant: () => 'Ulm', boom() { throw new Error('no data'); } };`,
  });
  const more = defineExtension('more', (station) => {
    station.contribute(PageFilters, { create: () => ({ entry: join(folder, 'more.mjs') }) });
  });
  const { render } = await startPages({}, { extensions: [more] });
  expect(await render('{{ 50.8 | inch(digits=1) }} {{ plant() }}')).toBe('&lt;2.0 Ulm');
  await expect(render('\n{{ boom() }}')).rejects.toThrow('t2.html, line 2: boom failed: no data.');
});

test('each kind of alarm in the manual has a help page that renders, in each language', async () => {
  const cells = readFileSync('docs/alarms.md', 'utf8')
    .match(/^\| `[^|]+/gm)
    .join();
  const kinds = cells.match(/[a-z-]+/g).sort();
  const files = readdirSync('resources/pages').map((file) => /^en_alarm-(.+)\.tpl/.exec(file)?.[1]);
  expect(files.filter(Boolean).sort()).toEqual(kinds);
  const { call } = await startPages();
  for (const lang of ['en', 'de', 'es']) {
    for (const kind of kinds) {
      const page = await call('pages.get', { name: `alarm-${kind}`, lang });
      expect(page).toMatchObject({ lang, values: { kind }, html: expect.stringContaining('<ol>') });
    }
  }
});

test('pages are served over HTTP, and a name with .. is unknown like any other', async () => {
  const { services } = await startPages(
    { ...word, 'pages/de_hello.tpl.toml': saying('Grüß'), 'secret.tpl.toml': saying('secret') },
    { extensions: [web] },
  );
  const { url } = await services.get(WebServer);
  const json = async (path, method) =>
    (await fetch(`${url}/api/template/${path}`, { method })).json();

  for (const path of ['/page/hello?lang=de', '/page:hello?lang=de&reload=true']) {
    const response = await fetch(url + path);
    expect(await response.text()).toBe('Grüß');
    expect(response.headers.get('content-type')).toBe('text/html; charset=utf-8');
    expect(response.headers.get('content-security-policy')).toMatch(/^sandbox; default-src 'none'/);
  }
  const config = { name: 'hello', lang: 'de', template_name: 'word', values: { word: 'Grüß' } };
  expect(await json('hello?lang=de')).toMatchObject({ ...config, html: 'Grüß' });
  expect(await json('config/hello?lang=de')).toEqual({
    ...config,
    metadata: {},
    source_path: 'pages/de_hello.tpl.toml',
  });
  expect(await json('exists/hello?lang=de')).toEqual({ exists: true });
  expect(await json('exists/hello')).toEqual({ exists: false });
  expect((await json('list/de')).map(({ name }) => name)).toContain('hello');
  expect(await json('languages')).toEqual({ default: 'en', languages: ['de', 'en', 'es'] });
  expect(await json('health')).toEqual({ status: 'ok', problems: [] });
  await json('cache/clear', 'POST');
  expect(await json('stats')).toMatchObject({ cached_files: 0, renders: 3 });
  expect(await json('reload', 'POST')).toMatchObject({ problems: [] });
  expect((await json('stats')).cached_files).toBeGreaterThan(20);

  for (const name of [
    'nothing',
    '..%2Fsecret',
    '..%5Csecret',
    '%2E%2E%2Fsecret.tpl.toml',
    '__proto__',
  ]) {
    for (const path of ['/page/', '/page:', '/api/template/', '/api/template/config/'])
      expect((await fetch(url + path + name)).status, path + name).toBe(404);
  }
  expect((await fetch(`${url}/page/secret?lang=../`)).status).toBe(400);
});
