import { expect, test } from 'vitest';
import { decodeText } from './text.ts';

test('Western text in Windows-1252 is read, even with many accents in a row', () => {
  const text = 'ÄÖÜäöüß éèêàç maître 5 µm²';
  expect(decodeText(Buffer.from(text, 'latin1'), 'a')).toBe(text);
});

test.each([
  ['Cyrillic', Buffer.from('cae0ece5f0e0', 'hex')],
  ['UTF-8 with one stray byte', Buffer.concat([Buffer.from('Größe '), Buffer.of(0xe9)])],
])('%s is refused, not misread', (_, bytes) => {
  const file = Buffer.concat([Buffer.from('a\r\n'), bytes]);
  expect(() => decodeText(file, 'a.yaml')).toThrow('a.yaml, line 2, is in another code page');
});
