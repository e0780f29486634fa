import { homedir } from 'node:os';
import { join } from 'node:path';

/** A file that makes the system run a command. */
export interface StartFile {
  path: string;
  text: string;
}

const lines = (...all: string[]): string => `${all.join('\n')}\n`;

/** The desktop entry's rules: one layer of escapes for the quotes, and one for the file. */
function forDesktopEntry(word: string): string {
  const quoted = word.replaceAll(/["`$\\]/g, '\\$&');
  return `"${quoted.replaceAll('\\', '\\\\').replaceAll('\n', '\\n').replaceAll('%', '%%')}"`;
}

function forSystemd(word: string): string {
  const escaped = word.replaceAll(/["\\]/g, '\\$&').replaceAll('\n', '\\n');
  return `"${escaped.replaceAll(/[%$]/g, '$&$&')}"`;
}

const forXml = (word: string): string => word.replaceAll('&', '&amp;').replaceAll('<', '&lt;');

/** A backslash before the closing quote would escape it. */
const forCmd = (word: string): string => `"${word.replaceAll('%', '%%').replace(/\\+$/, '$&$&')}"`;

/** What runs the command when this user logs in. */
export function loginFile(
  command: string[],
  { platform, env }: Pick<NodeJS.Process, 'platform' | 'env'> = process,
): StartFile {
  if (platform === 'win32') {
    const startup = 'Microsoft/Windows/Start Menu/Programs/Startup';
    const start = `@start "Sightline" /min ${command.map(forCmd).join(' ')}`;
    return {
      path: join(env.APPDATA ?? join(homedir(), 'AppData/Roaming'), startup, 'Sightline.cmd'),
      text: `@chcp 65001 >nul\r\n${start}\r\n`,
    };
  }
  if (platform === 'darwin') {
    return {
      path: join(homedir(), 'Library/LaunchAgents/org.sightline.hmi.plist'),
      text: lines(
        '<?xml version="1.0" encoding="UTF-8"?>',
        '<plist version="1.0"><dict>',
        '<key>Label</key><string>org.sightline.hmi</string>',
        '<key>ProgramArguments</key><array>',
        ...command.map((word) => `<string>${forXml(word)}</string>`),
        '</array>',
        '<key>RunAtLoad</key><true/>',
        '</dict></plist>',
      ),
    };
  }
  return {
    path: join(env.XDG_CONFIG_HOME || join(homedir(), '.config'), 'autostart/sightline.desktop'),
    text: lines(
      '[Desktop Entry]',
      'Type=Application',
      'Name=Sightline',
      `Exec=${command.map(forDesktopEntry).join(' ')}`,
    ),
  };
}

export function systemdUnit(command: string[], user: string): string {
  return lines(
    '[Unit]',
    'Description=Sightline machine-vision station',
    'Wants=network-online.target',
    'After=network-online.target',
    'StartLimitIntervalSec=0',
    '',
    '[Service]',
    'Type=exec',
    `User=${user}`,
    `ExecStart=${command.map(forSystemd).join(' ')}`,
    'Restart=always',
    'RestartSec=2',
    '# The station stops its helper processes itself, after the cameras.',
    'KillMode=mixed',
    'TimeoutStopSec=30',
    "# For Modbus's port 502, and for Aravis's packet socket.",
    'AmbientCapabilities=CAP_NET_BIND_SERVICE CAP_NET_RAW',
    'NoNewPrivileges=true',
    '',
    '[Install]',
    'WantedBy=multi-user.target',
  );
}
