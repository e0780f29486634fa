import { spawnSync } from 'node:child_process';

const ENTER = 'PATH=$PATH:/usr/sbin:/sbin; ip link set lo up && exec "$@"';

/**
 * The words to put before a command so that it runs with only loopback, if this machine can do that.
 * @returns {string[] | undefined}
 */
export function loopbackOnly() {
  const rights = process.getuid?.() === 0 ? [] : ['--map-current-user', '--keep-caps'];
  const inside = ['--net', '--mount', ...rights, 'sh', '-c', ENTER, 'isolated'];
  return spawnSync('unshare', [...inside, 'true']).status === 0
    ? ['unshare', ...inside]
    : undefined;
}

/**
 * Runs this script again in a network namespace that has only loopback, and exits as it does. Camera
 * discovery broadcasts, so its tests run only there. Its own mounts give the tests a disk to fill.
 * Returns if it is there, or cannot get there.
 */
export function isolate() {
  if (process.env.SIGHTLINE_TEST_ISOLATED) return;
  const [unshare, ...inside] = loopbackOnly() ?? [];
  if (!unshare) return;
  const env = { ...process.env, SIGHTLINE_TEST_ISOLATED: '1' };
  const { status } = spawnSync(unshare, [...inside, ...process.argv], { stdio: 'inherit', env });
  process.exit(status ?? 1);
}
