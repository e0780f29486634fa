import { expect, test } from 'vitest';
import { label } from '../extensions/tools/code/labels.fixture.ts';
import { startCell } from './cell.fixture.ts';

async function startReading(params) {
  const cell = await startCell({
    timeout_ms: 60_000,
    tools: { code: { type: 'code', ...params } },
  });
  const show = async (image) => {
    const before = cell.results.length;
    cell.camera.show(image);
    await expect.poll(() => cell.results.length).toBe(before + 1);
    return cell.results.at(-1);
  };
  return { ...cell, show };
}

test('a stored empty pattern asks for nothing, and an empty variable fails the part', async () => {
  const cell = await startReading({ match: '' });
  const image = label('code128', '4711');
  expect(await cell.show(image)).toMatchObject({
    pass: true,
    code: '4711',
    tools: [{ reads: [{ text: '4711', symbology: 'Code 128' }] }],
  });
  for (const param of ['match', 'expect']) {
    await cell.call('variables.set', { name: 'lot', value: '' });
    await cell.set(`tools.code.${param}`, { __var: 'lot' });
    expect((await cell.show(image)).reason).toContain('The expected text is empty');
    await cell.call('variables.set', { name: 'lot', value: '4711' });
    expect((await cell.show(image)).pass).toBe(true);
    await cell.set(`tools.code.${param}`, undefined);
  }
});

test('a stored pattern that needs Full ASCII still passes its labels', async () => {
  const cell = await startReading({ match: 'Lot\\d' });
  expect(await cell.show(label('code39ext', 'Lot7'))).toMatchObject({ pass: true, code: 'Lot7' });
});
