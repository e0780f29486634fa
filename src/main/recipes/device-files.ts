import { createReadStream } from 'node:fs';
import { copyFile } from 'node:fs/promises';
import { basename } from 'node:path/posix';
import { FilePath } from '../../shared/contract/devices.ts';
import { StationError } from '../../shared/errors.ts';
import { phrase, phraseOf } from '../../shared/phrase.ts';
import { BackedUpFolder } from '../core/backed-up-folder.ts';
import { Environment } from '../core/environment.ts';
import type { StationBuilder } from '../core/extension.ts';
import { expectRoom } from '../core/files/disk.ts';
import { Transfers } from '../core/files/transfers.ts';
import { token } from '../core/services/token.ts';
import { Active } from './active-recipe.ts';
import { Catalog } from './catalog.ts';
import { audited } from './draft-calls.ts';
import { Drafts } from './drafts.ts';
import { Contents, FileContents } from './file-contents.ts';
import type { RecipeDevice } from './model.ts';

/** The files that belong to a device, such as a taught pattern. They are part of its recipe. */
export interface DeviceFiles {
  list(deviceId: string): string[];
  /** A change of its files reaches a running device as one of its params does. */
  read(deviceId: string, path: string): Promise<Uint8Array>;
  /** A change to the draft, like an edit of the params. Not for use within a device's start. */
  write(deviceId: string, path: string, content: Uint8Array): Promise<void>;
}

export const DeviceFiles = token<DeviceFiles>('DeviceFiles');

function hashAt({ name, files }: RecipeDevice, path: string): string {
  if (Object.hasOwn(files, path)) return files[path] as string;
  throw new StationError(
    'not_found',
    phrase('recipe.unknown-file', '{name} has no file named {path}.', { name, path }),
  );
}

export function withFile(device: RecipeDevice, given: string, hash: string): RecipeDevice {
  const { data: path, error } = FilePath.safeParse(given);
  if (error)
    throw new StationError(
      'invalid_input',
      phrase('recipe.bad-file-name', '"{name}": {cause}.', {
        name: given,
        cause: phraseOf(error.issues[0]?.message ?? ''),
      }),
    );
  // An export that has both could not be unpacked everywhere.
  const clash = Object.keys(device.files).find((other) => {
    const [a, b] = [other, path].map((text) => `${text.toLowerCase()}/`) as [string, string];
    return other !== path && (a.startsWith(b) || b.startsWith(a));
  });
  if (clash)
    throw new StationError(
      'conflict',
      phrase('recipe.file-clash', '{path} is too like {other}, which {device} has.', {
        path,
        other: clash,
        device: device.name,
      }),
    );
  return { ...device, files: { ...device.files, [path]: hash } };
}

/** Without a file, or without all those in a folder. */
export function withoutFiles(device: RecipeDevice, path: string): RecipeDevice {
  const kept = Object.entries(device.files).filter(
    ([other]) => !`${other}/`.startsWith(`${path}/`),
  );
  if (kept.length === Object.keys(device.files).length) hashAt(device, path);
  return { ...device, files: Object.fromEntries(kept) };
}

const needs = { catalog: Catalog, drafts: Drafts, contents: Contents };

export function addDeviceFiles(station: StationBuilder): void {
  station.service(Contents, {
    needs: { environment: Environment },
    async create({ environment }) {
      const contents = new FileContents(environment.dataFolder);
      await contents.tidy();
      return contents;
    },
  });
  station.contribute(BackedUpFolder, { create: () => ({ name: 'files', kind: 'data' }) as const });
  station.service(DeviceFiles, {
    needs: { ...needs, active: Active },
    create({ catalog, active, drafts, contents }) {
      // A device is started before the change that starts it is saved.
      const find = (deviceId: string): RecipeDevice =>
        active.running.find(({ id }) => id === deviceId) ?? catalog.findDevice(deviceId).device;
      return {
        list: (deviceId) => Object.keys(find(deviceId).files).sort(),
        read: async (deviceId, path) => contents.get(hashAt(find(deviceId), path)),
        async write(deviceId, path, content) {
          const hash = await contents.put([content]);
          await drafts.changeDevice({ deviceId }, (device) => withFile(device, path, hash));
        },
      };
    },
  });

  station.implement('files.list', {
    needs,
    handle: ({ catalog, contents, input }) =>
      Promise.all(
        Object.entries(catalog.findDevice(input.deviceId).device.files)
          .sort(([a], [b]) => (a < b ? -1 : 1))
          .map(async ([path, sha256]) => ({
            path,
            sha256,
            size: await contents.sizeOf(sha256).catch(() => null),
          })),
      ),
    watch: ({ catalog }, changed) => catalog.changed.on(changed),
  });
  station.implement('files.download', {
    needs: { ...needs, transfers: Transfers },
    handle({ catalog, contents, transfers, input: { deviceId, path } }) {
      const hash = hashAt(catalog.findDevice(deviceId).device, path);
      return transfers.offer(basename(path), (copy) => copyFile(contents.pathOf(hash), copy));
    },
  });
  station.implement('draft.putFile', {
    needs: { ...needs, transfers: Transfers },
    async handle({ drafts, contents, transfers, input, audit }) {
      const { name, path, size } = transfers.get(input.upload);
      try {
        await expectRoom(path, size);
        const hash = await contents.put(createReadStream(path));
        const add = (device: RecipeDevice): RecipeDevice =>
          withFile(device, input.path ?? name, hash);
        return await audited(audit, drafts.changeDevice(input, add));
      } finally {
        await transfers.end(input.upload);
      }
    },
  });
  station.implement('draft.copyFile', {
    needs,
    handle({ drafts, input, audit }) {
      const copy = (device: RecipeDevice): RecipeDevice =>
        withFile(device, input.path, hashAt(device, input.from));
      return audited(audit, drafts.changeDevice(input, copy));
    },
  });
  station.implement('draft.removeFile', {
    needs,
    handle: ({ drafts, input, audit }) =>
      audited(
        audit,
        drafts.changeDevice(input, (device) => withoutFiles(device, input.path)),
      ),
  });
}
