import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import sharp from 'sharp';
import { expect, test } from './panel.ts';
import { expectUsable } from './usable.ts';

test.use({ viewport: { width: 1024, height: 768 }, hasTouch: true });

test('a finger teaches colours and writes a formula', async ({ panel, page, station }) => {
  const folder = join(station.dataFolder, 'caps');
  mkdirSync(folder);
  const svg = `<svg width="400" height="300"><rect width="200" height="300" fill="#c22"/>
    <rect x="200" width="200" height="300" fill="#24c"/></svg>`;
  await sharp(Buffer.from(svg)).removeAlpha().toFile(join(folder, 'caps.png'));
  const regionAt = (x) => ({ shape: 'rectangle', x, y: 100, width: 100, height: 100 });
  const tools = {
    cap: { type: 'colour', name: 'Cap', region: regionAt(50) },
    rule: { type: 'formula', name: 'Rule', position: 1 },
  };
  const devices = [
    { type: 'file-camera', name: 'Top', params: { folder, interval_ms: 60_000 } },
    { type: 'inspection', name: 'Check', params: { tools, timeout_ms: 60_000 } },
  ];
  await station.api('POST', '/recipes', { title: 'Caps', id: 'caps', devices });
  await station.api('POST', '/recipes/caps/activate', {});
  await station.api('PUT', '/variables/Least', { value: 90 });
  const stored = async () => (await station.api('GET', '/recipes/caps')).devices[1];
  const { id } = await stored();
  const moveRegion = (x) =>
    station.api('PATCH', `/devices/${id}`, {
      changes: [{ path: ['tools', 'cap', 'region'], value: regionAt(x) }],
    });
  const starting = (role, name) => page.getByRole(role, { name: new RegExp(`^${name}`) });
  const tapKeys = async (...keys) => {
    for (const key of keys) await panel.button(key, panel.dialog).tap();
  };
  const teach = async (name) => {
    await panel.button('Teach a colour').tap();
    await tapKeys(...name, 'Teach');
    await expect(panel.button(`Remove ${name}`)).toBeVisible();
  };
  const bench = panel.camera('Check');

  await panel.open('tune');
  await starting('radio', 'Check').tap();
  await expect(bench).toContainText('caps.png');
  await starting('button', 'Cap ').tap();
  await teach('red');
  await moveRegion(250);
  await teach('blue');
  await panel.button('Add this region to blue').tap();
  await expect(page.getByText('2 examples')).toBeVisible();
  await starting('radio', 'red').tap();
  await expect(bench).toContainText('It is blue, not red');
  await expectUsable(page, 'Colours');
  await panel.button('Remove blue').tap();
  await expect(bench).toContainText('none of the taught colours');
  await starting('radio', 'Any').tap();
  await expect.poll(async () => (await stored()).params.tools.cap).not.toHaveProperty('expect');
  await moveRegion(50);

  await panel.button('All tools').tap();
  await starting('button', 'Rule').tap();
  await panel.button('Edit formula').tap();
  await starting('radio', 'Functions').tap();
  await starting('button', 'abs').tap();
  await starting('radio', 'Names').tap();
  await tapKeys('Cap › Colour', 'Delete last character', 'Cap › Share', 'Move right', '>');
  await expect(panel.dialog).toContainText('At character 22: A value is missing');
  await expectUsable(page, 'Formula');
  await starting('button', '\\$Least').tap();
  await expect(panel.dialog).toContainText('With the present values: true');
  await tapKeys('Apply');
  await expect(panel.dialog).toBeHidden();
  await expect(page.getByText('abs({Cap › Share}) > {$Least}')).toBeVisible();
  expect((await stored()).params.tools.rule).toMatchObject({
    formula: 'abs({cap.share}) > {$Least}',
    variables: { Least: { __var: 'Least' } },
  });
  await expect(bench).toContainText('Pass');
  await station.api('PUT', '/variables/Least', { value: 100 });
  await expect(bench).toContainText('Its condition is not met');
});
