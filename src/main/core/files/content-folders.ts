import { readdir, stat } from 'node:fs/promises';
import { join, relative, sep } from 'node:path';
import type { Unsubscribe } from '../../../shared/emitter.ts';
import { isLitter } from '../../../shared/litter.ts';
import { Environment } from '../environment.ts';
import { InstalledExtensions } from '../installed/installed.ts';
import { type ServiceDefinition, token } from '../services/token.ts';
import { readSavedFile } from './saved-file.ts';

export interface ContentFile {
  /** Below its folder, with `/` between folders. */
  path: string;
  /** How a message names it. It never tells where the data folder is. */
  shownAs: string;
  /** Changes whenever the content does. */
  stamp: string;
  read(): Promise<Uint8Array>;
}

/** The folders of one name in Sightline, in each installed extension and in the data folder. */
export interface ContentFolders {
  /** The lowest in rank first, so that a later file of the same path overrides an earlier. */
  scan(folder: 'languages' | 'pages' | 'templates'): Promise<ContentFile[]>;
}

export const ContentFolders = token<ContentFolders>('ContentFolders');

async function filesIn(folder: string, shownAs: string): Promise<ContentFile[]> {
  const entries = await readdir(folder, { recursive: true, withFileTypes: true }).catch(() => []);
  const found = entries.map(async (entry) => {
    const file = join(entry.parentPath, entry.name);
    const path = relative(folder, file).replaceAll(sep, '/').normalize();
    if (/(^|\/)\./.test(path) || isLitter(path)) return [];
    const facts = await stat(file).catch(() => undefined);
    if (!facts?.isFile()) return [];
    const name = `${shownAs}/${path}`;
    const stamp = `${facts.ctimeMs} ${facts.size}`;
    return { path, shownAs: name, stamp, read: () => readSavedFile(file, name) };
  });
  return (await Promise.all(found)).flat();
}

const needs = { environment: Environment, installed: InstalledExtensions };

export const contentFolders: ServiceDefinition<ContentFolders, typeof needs> = {
  needs,
  create({ environment: { packageFolder, dataFolder }, installed }) {
    const builtIn = new Map<string, Promise<ContentFile[]>>();
    return {
      async scan(name) {
        const own =
          builtIn.get(name) ?? filesIn(join(packageFolder, 'resources', name), `built-in/${name}`);
        builtIn.set(name, own);
        const ofExtensions = installed
          .filter(({ reason }) => !reason)
          .map((found) => filesIn(join(found.folder, name), `extensions/${found.name}/${name}`));
        const all = await Promise.all([
          own,
          ...ofExtensions,
          filesIn(join(dataFolder, name), name),
        ]);
        return all.flat();
      },
    };
  },
};

const LOOK_EVERY_MS = 2000;

/** Looks again and again, since a watch on a folder misses one that is new or on a share. */
export function whenChanged(look: () => Promise<string>, changed: () => void): Unsubscribe {
  let [stopped, last]: [boolean, string | undefined] = [false, undefined];
  let timer: NodeJS.Timeout | undefined;
  const round = async (): Promise<void> => {
    const now = await look().catch(String);
    if (stopped) return;
    if (last !== undefined && now !== last) changed();
    last = now;
    timer = setTimeout(round, LOOK_EVERY_MS).unref();
  };
  void round();
  return () => {
    stopped = true;
    clearTimeout(timer);
  };
}
