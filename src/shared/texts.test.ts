import fc from 'fast-check';
import { expect, test } from 'vitest';
import { builtInLanguage } from '../../test/languages.ts';
import { translator } from './texts.ts';

// These are sentences without their keys, as the first release has stored them.
const { texts } = builtInLanguage('de');
const say = translator(texts, ',');

test.each([
  ['Exposure', 'Belichtung'],
  ['Bore 2 diameter 20.37 mm, limit 18.60', 'Bore 2: Durchmesser 20,37 mm, Grenze 18,60'],
  ['Surface largest defect too high', 'Surface: Größte Fehlstelle zu hoch'],
  ['Bore 1: No circle was found', 'Bore 1: Kein Kreis gefunden'],
  ['Bore 1 › Diameter, at least', 'Bore 1 › Durchmesser, mindestens'],
  [
    '"Red" cannot run. No camera with the serial number 1.50a was found. Check its power and its cable. "Blue" stays active.',
    '„Red“ kann nicht laufen. Keine Kamera mit der Seriennummer 1.50a wurde gefunden. Prüfen Sie Strom und Kabel. „Blue“ bleibt aktiv.',
  ],
  ['Something new. Sign in again.', 'Something new. Melden Sie sich erneut an.'],
  ['There is no account named "$& {1}".', 'Es gibt kein Konto namens „$& {1}“.'],
  ['constructor', 'constructor'],
  ['It is loud.', 'It is loud.'],
  ['The press has jammed. Sign in again.', 'The press has jammed. Melden Sie sich erneut an.'],
])('%s', (english, german) => expect(say(english)).toBe(german));

test('a text that has no translation comes back as it is', () => {
  const text = fc.string({ unit: fc.constantFrom(...'xq .:;›\n?{}0$\\"'), maxLength: 80 });
  fc.assert(fc.property(text, (any) => say(any) === any));
});

test('a name is never lost or changed', () => {
  const name = fc.stringMatching(/^[A-Za-z][\w$&äö-]{0,20}$/);
  fc.assert(
    fc.property(name, (title) =>
      say(`"${title}" is active. Switch to another recipe first.`).startsWith(`„${title}“ ist`),
    ),
  );
});
