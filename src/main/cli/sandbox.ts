import { readFileSync } from 'node:fs';

const RESTRICTION = '/proc/sys/kernel/apparmor_restrict_unprivileged_userns';

/** Ubuntu 24.04 and later let a user's program make no namespace, which Electron's sandbox needs, unless it has a profile. */
export function isSandboxRestricted(setting = RESTRICTION): boolean {
  try {
    return readFileSync(setting, 'utf8').trim() === '1';
  } catch {
    return false;
  }
}

/** The commands that give this one program such a profile. The sandbox stays on. */
export function sandboxMend(electron: string): string {
  // In a profile these characters would make a pattern of the path.
  const path = electron.replaceAll(/["\\*?[\]{}^@]/g, '\\$&');
  return [
    'To allow the sandbox for this Electron alone, run the following, and start Sightline again:',
    '',
    "sudo tee /etc/apparmor.d/sightline-electron <<'PROFILE'",
    'abi <abi/4.0>,',
    'include <tunables/global>',
    `profile sightline-electron "${path}" flags=(unconfined) {`,
    '  userns,',
    '}',
    'PROFILE',
    'sudo apparmor_parser --replace /etc/apparmor.d/sightline-electron',
    '',
  ].join('\n');
}
