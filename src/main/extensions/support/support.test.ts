// biome-ignore-all lint/suspicious/noTemplateCurlyInString: they are the files' own placeholders
import { expect, test } from 'vitest';
import { writeFiles } from '../../../../test/files.ts';
import { scratchFolder } from '../../../../test/scratch.ts';
import { downloaded } from '../../../../test/transfers.ts';
import { unzip } from '../../../../test/zips.ts';
import { Audit } from '../../core/calls/audit.ts';
import { WholeConfig } from '../../core/config/store.ts';
import { Notices } from '../../core/notices.ts';
import { fieldStation } from '../../recipes/field.fixture.ts';
import support from './index.ts';

test('no password of a URL, a connection string or .env is in the trail, an alarm or the bundle', async () => {
  const earlier = JSON.stringify({ level: 'warn', msg: 'No answer from http://a/?token=hush0' });
  const dataFolder = writeFiles(scratchFolder(), { 'logs/sightline.log.1': `${earlier}\n` });
  const { call, services, log } = await fieldStation({ dataFolder, extensions: [support] });
  const mes = {
    url: 'http://mes/report?user=a&password=hush1',
    database: 'Server=db;Password=hush2;User Id=a',
    login: '${MES_LOGIN}',
    word: '${WORD:-hush4}',
    hook: 'https://${HOST}/hooks/${HOOK}',
  };
  const variables = 'MES_LOGIN=a/hush3\nWORD=hush\nHOST=mes-1.example\nHOOK=hush5';
  writeFiles(dataFolder, { '.env': variables, 'mes.json': { mes } });
  await (await services.get(WholeConfig)).reload();

  const params = { url: 'http://cam/snap?token=hush6', apiKey: 'hush7' };
  await call('draft.addDevice', { id: 'a', type: 'anything', name: 'door', params });
  const complaint = 'mes-1.example refused hush1, hush2, a/hush3 and hush5';
  log.error({ err: new Error(complaint), dsn: 'Server=db;Password="hush;8"' }, 'No report');
  (await services.get(Notices)).raise('mes', 'error', complaint);
  const changes = [
    { field: 'url', old: params.url, new: [mes.database] },
    { field: 'params.apiKey', new: params.apiKey },
  ];
  (await services.get(Audit)).record({ action: 'mes.report', message: complaint, changes });

  const kept = JSON.stringify([await call('audit.list'), await call('station.status')]);
  expect(kept).not.toContain('hush');
  expect(kept).toContain('mes-1.example refused');
  const bundle = await unzip(await downloaded(call, await call('support.bundle')));
  expect([...bundle.values()].join()).not.toContain('hush');
  expect(JSON.parse(bundle.get('settings.json'))).toContainEqual(
    expect.objectContaining({ key: 'mes.hook', value: mes.hook }),
  );
  const lines = String(bundle.get('logs/sightline.log')).trim().split('\n');
  expect(lines.map((line) => JSON.parse(line).msg)).toContain('No report');
});
