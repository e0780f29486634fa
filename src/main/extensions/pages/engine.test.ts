import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { Engine } from './engine.ts';

function render(text, values = {}, others = {}) {
  const files = Object.entries({ 'main.html': text, ...others }).map(([name, own]) => ({
    name,
    text: own,
    shownAs: `templates/${name}`,
  }));
  const engine = new Engine(files, []);
  try {
    return engine.render('main.html', { lang: 'en', ...values });
  } finally {
    engine.dispose();
  }
}

test('a template has variables, conditions, loops, includes and inheritance', () => {
  const others = {
    'base.html': '<h1>{% block title %}Base{% endblock %}</h1>{% block body %}{% endblock %}',
    'row.html': '[{{ step }}]',
  };
  const text = `{% extends "base.html" %}{% block title %}{{ super() }} {{ who.name }}{% endblock %}
    {% block body %}{% for step in steps %}{% if step != "b" %}{% include "row.html" %}{% endif %}{% endfor %}{% endblock %}`;
  expect(render(text, { who: { name: 'Z24' }, steps: ['a', 'b', 'c'] }, others)).toBe(
    '<h1>Base Z24</h1>[a][c]',
  );
});

test.each([
  ['markdown', '# Hi\n\n*a* [b](next)', '<h1>Hi</h1>\n<p><em>a</em> <a href="next">b</a></p>\n'],
  ['markdown | safe', '**a**', '<p><strong>a</strong></p>\n'],
  ['safe', '<b>a</b>', '<b>a</b>'],
  ['slug', ' Größe: Zahnrad Z24 / año! ', 'grosse-zahnrad-z24-ano'],
  ['slug', 'Шестерня 2', 'шестерня-2'],
  ['excerpt(length=12)', 'Wipe the lens with care', 'Wipe the…'],
  ['excerpt(length=3)', '😀😀😀😀', '😀😀😀…'],
  ['excerpt(length=50)', '<p>Short &amp; whole</p>', 'Short &amp; whole'],
  ['markdown | excerpt(length=9)', '**Wipe** the lens', 'Wipe the…'],
  ['date_format(format="%d.%m.%Y %H:%M")', '2026-03-01T06:05:00', '01.03.2026 06:05'],
  ['date_format(format="%A, %B %-d")', '2026-03-01', 'Sunday, March 1'],
  ['number(decimals=1)', 234.56, '234.6'],
  ['default(value="none given")', undefined, 'none given'],
])('%s of %j', (filter, value, html) => {
  expect(render(`{{ value | ${filter} }}`, value === undefined ? {} : { value })).toBe(html);
});

test("dates and numbers are those of the page's language", () => {
  const text = '{{ "2026-03-01" | date_format(format="%B") }} {{ 0.5 | number }}';
  expect(render(text, { lang: 'de' })).toBe('März 0,5');
});

describe('a hostile value', () => {
  test.each([
    '<script>alert(1)</script>',
    '<img src=x onerror=alert(1)>',
    '[a](javascript:alert(1)) [b](JaVaScRiPt&#58;alert(1)) <vbscript:x>',
    '![a](x"onerror="alert(1)) [c](data:text/html;base64,PHNjcmlwdD4=)',
    '{{ 7 * 7 }} {% include "secret.html" %}',
  ])('%s stays text', (value) => {
    const html = render('{{ value }} <a title="{{ value }}"> {{ value | markdown }}', { value });
    expect(html).not.toMatch(/<script|<img[^>]*[ "]onerror=|href="(javascript|vbscript|data)|49/i);
  });

  test('makes no markup, whatever filter it goes through', () => {
    const value = fc.string({ unit: fc.constantFrom(...'<>&"\'ab ;#', '&lt;', '&#60;') });
    const text =
      '{{ value }}{{ value | slug }}{{ value | excerpt }}{{ value | markdown | excerpt }}';
    fc.assert(fc.property(value, (any) => !/[<>"']/.test(render(text, { value: any }))));
  });
});

describe('a hostile template', () => {
  test('reaches no JavaScript', () => {
    const text =
      '{{ who.constructor }}{{ who.__proto__ }}{{ process }}{{ globalThis.process.env }}';
    expect(render(text, { who: {} })).toBe('');
    expect(() => render('{{ who.constructor.constructor("return 1")() }}', { who: {} })).toThrow(
      'templates/main.html, line 1',
    );
  });

  test.each(['../config.toml', '/etc/hostname', 'package.json'])('cannot include %s', (path) => {
    expect(() => render(`{% include "${path}" %}`)).toThrow(/line 1: template not found/);
  });

  test.each([
    [
      '{% for a in range(9999) %}{% for b in range(9999) %}{% endfor %}{% endfor %}',
      /too many steps/,
    ],
    ['{% include "main.html" %}', /main.html, line 1: the template includes itself/],
    ['{% macro m() %}{{ m() }}{% endmacro %}{{ m() }}', /recursion limit/],
    ['{% for a in range(99) %}{{ "x" * 99999 }}{% endfor %}', /more than 8 MiB/],
  ])('%s is ended', (text, reason) => expect(() => render(text)).toThrow(reason));
});

test.each([
  ['ok\n{% if %}', {}, 'templates/main.html, line 2: syntax error'],
  ['\n\n{{ 1 | nothing }}', {}, 'templates/main.html, line 3: unknown filter'],
  [
    '\n{{ "soon" | date_format }}',
    {},
    'templates/main.html, line 2: date_format failed: "soon" is no date',
  ],
  ['{{ "a" | excerpt(size=1) }}', {}, 'line 1: excerpt failed: it has no argument named size'],
  ['{% include "b.html" %}', { 'b.html': '\n{% for %}' }, 'templates/b.html, line 2: syntax error'],
  [
    '{% include "b.html" %}',
    { 'b.html': '\n\n{{ 1 + "a" }}' },
    'templates/b.html, line 3: invalid operation',
  ],
])('the error in %j names the file and the line', (text, others, message) => {
  expect(() => render(text, {}, others)).toThrow(message);
});
