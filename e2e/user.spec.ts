import { expect, sightline, test } from './station.ts';

test('accounts are made, and a lost password is reset, on the machine', async ({
  unstarted: station,
}) => {
  const user = (args, input = '') =>
    sightline(['user', ...args, '--data', station.dataFolder], { input });
  const signIn = (password) => station.api('POST', '/session', { name: 'tech', password });

  expect(await user(['add', 'tech', '--role', 'technician'], 'short\n')).toMatchObject({
    code: 1,
    stderr: expect.stringContaining('at least 8 characters'),
  });
  expect((await user(['add', 'tech', '--role', 'boss'])).code).toBe(2);
  expect((await user(['add', 'tech', '--role', 'technician'], 'forgotten\r\n')).code).toBe(0);

  await station.start();
  await expect(station.api('GET', '/recipes')).rejects.toMatchObject({ code: 'unauthorized' });
  await signIn('forgotten');
  expect((await user(['reset-password', 'tech'], 'remembered\n')).code).toBe(0);
  await expect(signIn('forgotten')).rejects.toMatchObject({ code: 'unauthorized' });
  await signIn('remembered');
  expect(JSON.parse((await user(['list', '--json'])).stdout)).toMatchObject([{ name: 'tech' }]);

  const { stdout: token } = await user(['token', 'add', 'MES', '--role', 'viewer']);
  const headers = { authorization: `Bearer ${token.trim()}` };
  const status = async () => (await fetch(`${station.url}/api/v1/recipes`, { headers })).status;
  expect(await status()).toBe(200);
  await user(['token', 'revoke', 'MES']);
  expect(await status()).toBe(401);
});
