import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { phraseOf } from '../../shared/phrase.ts';
import { Audit } from '../core/calls/audit.ts';
import { toCsv } from '../core/files/csv.ts';
import { Store } from '../core/store/store.ts';
import { codeOf, guardedStation, remote } from './access.fixture.ts';
import { auditCsv } from './audit-csv.ts';
import { Trail } from './audit-trail.ts';

const percent = async (station, value) => ({
  deviceId: (await station.active()).devices[0].id,
  changes: [{ path: ['percent'], value }],
});

test('the trail says who did what, with the old and new value, and who was refused', async () => {
  const station = await guardedStation();
  const [operator, engineer] = [await station.as('operator'), await station.as('engineer')];
  await codeOf(operator.call('draft.editDevice', await percent(station, 60)));
  await codeOf(engineer.call('draft.editDevice', await percent(station, 600)));
  await engineer.call('draft.editDevice', await percent(station, undefined));
  await engineer.call('draft.commit', { id: 'a', note: 'Heller für Größe 2' });
  await operator.call('recipes.activate', { id: 'b' });

  const change = { field: 'ring.percent', old: 10, new: 50 };
  expect((await station.trail({ limit: 5 })).toReversed()).toMatchObject([
    { user: 'token:operator', role: 'operator', address: '192.0.2.7', outcome: 'refused' },
    { outcome: 'failed', changes: [], message: expect.stringContaining('percent') },
    { action: 'draft.editDevice', outcome: 'done', target: 'a', changes: [change] },
    { action: 'draft.commit', changes: [{ field: 'revision', old: 1, new: 2 }, change] },
    { action: 'recipes.activate', via: 'web', changes: [{ field: 'recipe', old: 'a', new: 'b' }] },
  ]);

  const actions = async (filter) => (await station.trail(filter)).map(({ action }) => action);
  expect(await actions({ search: 'FÜR ring.percent' })).toEqual(['draft.commit']);
  expect(await actions({ search: "%' OR 1=1" })).toEqual([]);
  expect(await actions({ outcome: 'refused' })).toEqual(['draft.editDevice']);
  expect(await actions({ to: '2020-01-01T00:00:00+02:00' })).toEqual([]);
  expect(await actions({ before: 2, from: '2020-01-01T00:00:00Z' })).toEqual(['accounts.create']);
  expect((await station.admin.call('audit.list', { limit: 1 })).more).toBe(true);
});

test('a password that an earlier version wrote is not listed, exported or found', async () => {
  const station = await guardedStation();
  const url = 'http://mes/a?password=hush';
  (await station.services.get(Store))
    .sql(
      `INSERT INTO audit (time, via, action, target, changes, outcome, message, words)
       VALUES ('2026-01-01T00:00:00.000Z', 'station', 'mes.report', @url, @changes, 'done', @url, @url)`,
    )
    .run({ url, changes: JSON.stringify([{ field: 'mes.url', new: url }]) });
  const shown = 'http://mes/a?password=***';
  expect(await station.trail({ search: 'mes/a' })).toMatchObject([
    { target: shown, message: shown, changes: [{ new: shown }] },
  ]);
  expect(await auditCsv(await station.services.get(Trail), { search: '' })).not.toContain('hush');
  expect(await station.trail({ search: 'password=hu' })).toEqual([]);
});

test('an edit of a settings file is recorded', async () => {
  const station = await guardedStation();
  writeFileSync(join(station.dataFolder, 'config.json'), '{"station": {"name": "Cell 3"}}');
  await expect
    .poll(async () => (await station.trail())[0])
    .toMatchObject({
      action: 'settings.change',
      via: 'station',
      changes: [{ field: 'station.name', new: 'Cell 3' }],
    });
});

test('entries cannot be changed, and wait while the disk refuses them', async () => {
  const station = await guardedStation();
  const store = await station.services.get(Store);
  expect(() => store.sql('DELETE FROM audit').run()).toThrow('cannot be deleted');
  expect(() => store.sql("UPDATE audit SET user = 'x'").run()).toThrow('cannot be changed');

  const { deviceId } = await percent(station);
  store.sql('PRAGMA query_only = ON').run();
  await station.call('devices.restart', { deviceId });
  expect((await station.status()).notices[0].message).toContain('audit trail cannot be written');
  store.sql('PRAGMA query_only = OFF').run();
  await station.call('devices.restart', { deviceId });
  expect(await station.trail({ search: 'devices.restart ring' })).toHaveLength(2);
  expect((await station.status()).notices).toEqual([]);
});

test('a flood of refusals is counted, not stored', async () => {
  const station = await guardedStation();
  const stranger = station.clientOf(remote);
  for (let count = 0; count < 100; count++)
    await codeOf(stranger.call('recipes.activate', { id: 'b' }));
  expect(await station.trail({ outcome: 'refused' })).toHaveLength(60);
});

test("the export has a row for each change, and a user's text stays text", async () => {
  const station = await guardedStation();
  await station.admin.call('draft.editDevice', await percent(station, 0.5));
  await station.admin.call('draft.commit', { id: 'a', note: '=HYPERLINK("x")' });
  const csv = await station.admin.call('audit.export', { search: 'draft.commit' });
  expect(csv.replaceAll(/^\d+,[^,]+,/gm, '').split('\r\n')).toEqual([
    '\ufeffid,time,user,role,via,address,action,target,field,old,new,outcome,message',
    `,technician,cli,,draft.commit,a,revision,1,2,done,"'=HYPERLINK(""x"")"`,
    `,technician,cli,,draft.commit,a,ring.percent,10,0.5,done,"'=HYPERLINK(""x"")"`,
    '',
  ]);
});

test.each([
  [-3, '-3'],
  ['-3', "'-3"],
  ['007', "'007"],
  ['1-2', "'1-2"],
  ['MAR1', "'MAR1"],
  [' @SUM(A1)', "' @SUM(A1)"],
  ['a;=1+1', `"a;'=1+1"`],
  ['two\nlines, "quoted"', '"two\nlines, ""quoted"""'],
  ['3 holes', '3 holes'],
])('%j is written to CSV as %s', (cell, written) => {
  expect(toCsv([[cell]], { continued: true })).toBe(`${written}\r\n`);
});

test('a search finds the words that the screen shows, in its language', async () => {
  const station = await guardedStation();
  const { admin } = station;
  await admin.call('draft.editDevice', await percent(station, 0.5));
  await admin.call('recipes.activate', { id: 'b', draft: 'discard' });
  await admin.call('recipes.update', { id: 'b', number: 40 });
  await codeOf(admin.call('recipes.activateNumber', { number: 9 }));
  const audit = await station.services.get(Audit);
  for (let count = 0; count < 210; count++) audit.record({ action: 'filler' });
  const found = async (search, language?) =>
    (await station.trail({ search, language })).map(({ action }) => action);
  expect(await found('Switch recipe')).toEqual(['recipes.activateNumber', 'recipes.activate']);
  expect(await found('Rename recipe')).toEqual([]);
  expect(await found('change recipe number PLC 40 command line')).toEqual(['recipes.update']);
  expect(await found('Rezeptnummer ändern SPS', 'de')).toEqual(['recipes.update']);
  expect(await found('kein Rezept Nummer 9', 'de')).toEqual(['recipes.activateNumber']);
  expect(await found('Gerät 0,5', 'de')).toEqual(['draft.editDevice']);
});

test('the words for a value do not keep a password that the value has lost', async () => {
  const station = await guardedStation();
  const change = {
    field: 'login',
    new: { password: 'hunter2' },
    newLabel: phraseOf('Password: hunter2'),
  };
  (await station.services.get(Audit)).record({ action: 'draft.editDevice', changes: [change] });
  const [{ changes }] = await station.trail({ limit: 1 });
  expect(changes).toEqual([{ field: 'login', new: { password: '***' } }]);
});
