import { expect, test } from 'vitest';
import { lamp, startCell } from '../../../inspection/cell.fixture.ts';
import { drawn, run } from '../drawn.fixture.ts';

const blank = drawn(2, 2, () => 0);
const outputOf = (formula, inputs = {}) => run('formula', blank, { formula }, { inputs });

test('a number is measured, a truth value is the verdict, and a text is handed on but is no code', () => {
  expect(outputOf('-0')).toEqual({ measurements: { value: 0 } });
  expect(outputOf('1 < 2')).toEqual({ measurements: { value: 1 } });
  expect(outputOf('1 > 2')).toMatchObject({
    measurements: { value: 0 },
    failure: { key: 'formula.untrue' },
  });
  expect(outputOf('"a" + "b"')).toEqual({ measurements: {}, reads: [{ result: 'ab' }] });
});

test('what has no value fails with its cause, and no name reaches a prototype', () => {
  const cause = (...given) => outputOf(...given).failure.key;
  expect(cause('')).toBe('formula.empty');
  expect(cause('{a.point} > 1', { 'a.point': [{ kind: 'point', x: 0, y: 0 }] })).toBe(
    'formula.figure',
  );
  expect(cause('{a.x} != 1', { 'a.x': [Number.NaN] })).toBe('formula.no-number');
  for (const name of ['constructor', '__proto__']) {
    expect(cause(`{$${name}}`)).toBe('formula.unbound');
    expect(cause(`{${name}}`)).toBe('formula.no-value');
  }
});

test('on the line, a formula takes an earlier tool and follows a variable', async () => {
  const cell = await startCell({ tools: { lamp }, timeout_ms: 60_000 });
  await cell.call('variables.set', { name: 'Usual grey', value: 140 });
  await cell.set('tools.drift', {
    type: 'formula',
    name: 'Drift',
    position: 1,
    formula: 'abs({lamp.mean} - {$usual})',
    variables: { usual: { __var: 'Usual grey' } },
    limits: { value: { max: 15 } },
  });
  const [near, far] = await cell.inspect(150, 160);
  expect([near.pass, far.reason]).toEqual([true, expect.stringMatching(/^Drift value 20/)]);
  expect(await cell.call('variables.uses')).toMatchObject([{ name: 'Usual grey' }]);

  await cell.call('variables.set', { name: 'Usual grey', value: 160 });
  expect(await cell.inspect(160)).toMatchObject([{ pass: true }]);

  const refusal = await cell.set('tools.drift.formula', '1 + )').catch((error) => error);
  expect(refusal.fields).toMatchObject([{ phrase: { key: 'formula.at', values: { place: 5 } } }]);
  await cell.set('tools.drift.formula', '{gone.mean}');
  expect((await cell.inspect(160))[0].reason).toMatch(/gone/);
});
