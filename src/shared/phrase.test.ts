import fc from 'fast-check';
import { expect, test } from 'vitest';
import { describeProblems, phraseOfError, phraseOfProblems, StationError } from './errors.ts';
import { joined, masked, PLAIN, phrase } from './phrase.ts';

const hiding = (secret) => (text) => text.replaceAll(secret, '***');

test('a secret is masked in the sentence and in every value, and the key stays', () => {
  const cause = phrase('a.refused', 'It refused {pin} for {user}.', {
    pin: 271828,
    user: 'ann',
    unsaid: 'x271828',
  });
  const shown = masked(
    phrase('a.failed', '{port} failed. {cause}', { port: 80, cause }),
    hiding('271828'),
  );
  expect(JSON.stringify(shown)).not.toContain('271828');
  expect(shown).toMatchObject({
    key: 'a.failed',
    text: '80 failed. It refused *** for ann.',
    values: { port: 80, cause: { key: 'a.refused', values: { pin: '***', user: 'ann' } } },
  });
});

test('a secret that spans two values leaves only the masked sentence', () => {
  const split = phrase('a.login', 'As {user}:{password}.', { user: 'ann', password: 'pw' });
  expect(masked(split, hiding('ann:pw'))).toEqual({
    key: PLAIN,
    values: { text: 'As ***.' },
    text: 'As ***.',
  });
});

test('joined phrases read as their sentences joined', () => {
  fc.assert(
    fc.property(fc.array(fc.string()), (lines) => joined(lines, 'lines').text === lines.join('\n')),
  );
});

test('problems read the same as a phrase, however many they are', () => {
  const problems = fc.array(fc.record({ path: fc.string(), message: fc.string() }), {
    maxLength: 30,
    size: 'max',
  });
  fc.assert(fc.property(problems, (all) => phraseOfProblems(all).text === describeProblems(all)));
});

test('an error keeps its phrase over the wire', () => {
  const words = phrase('a.failed', '{name} failed.', { name: 'Top' });
  const sent = JSON.stringify(new StationError('conflict', words).toBody());
  expect(phraseOfError(StationError.fromBody(JSON.parse(sent)))).toEqual(words);
});
