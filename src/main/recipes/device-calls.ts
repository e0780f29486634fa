import type { DeviceTypeInfo } from '../../shared/contract/devices.ts';
import { StationError } from '../../shared/errors.ts';
import { type DeviceType, DeviceTypes } from '../core/actors/device.ts';
import { Runtime } from '../core/actors/runtime.ts';
import { Environment } from '../core/environment.ts';
import type { StationBuilder } from '../core/extension.ts';
import { token } from '../core/services/token.ts';
import { Active } from './active-recipe.ts';
import { Catalog } from './catalog.ts';
import { FileContents } from './device-files.ts';
import { liveDevices } from './model.ts';
import { schemaOf } from './params-schema.ts';

/** The files that belong to a device, such as a taught pattern. They are part of its recipe. */
export interface DeviceFiles {
  list(deviceId: string): string[];
  read(deviceId: string, path: string): Promise<Uint8Array>;
  /** A change to the draft, like an edit of the params. Not for use within a device's start. */
  write(deviceId: string, path: string, content: Uint8Array): Promise<void>;
}

export const DeviceFiles = token<DeviceFiles>('DeviceFiles');

function describe(type: DeviceType): DeviceTypeInfo {
  return {
    type: type.type,
    title: type.title ?? type.type,
    description: type.description ?? '',
    kind: type.kind ?? null,
    offered: type.offered ?? true,
    schema: schemaOf(type),
  };
}

export function addDeviceCalls(station: StationBuilder): void {
  station.implement('devices.types', {
    needs: { types: DeviceTypes },
    handle: ({ types }) => [...types.values()].map(describe),
  });
  station.implement('devices.restart', {
    needs: { runtime: Runtime },
    handle({ runtime, input, audit }) {
      const device = runtime.statuses().find(({ id }) => id === input.deviceId);
      if (device) audit({ target: device.name });
      return runtime.restart(input.deviceId);
    },
  });

  station.service(DeviceFiles, {
    needs: { environment: Environment, catalog: Catalog, active: Active },
    create({ environment, catalog, active }) {
      const contents = new FileContents(environment.dataFolder);
      const filesOf = (deviceId: string): Record<string, string> => {
        const owner = catalog.rows.ownerOf(deviceId);
        const devices = owner === undefined ? [] : liveDevices(catalog.get(owner));
        return devices.find(({ id }) => id === deviceId)?.files ?? {};
      };
      return {
        list: (deviceId) => Object.keys(filesOf(deviceId)).sort(),
        async read(deviceId, path) {
          const files = filesOf(deviceId);
          const hash = Object.hasOwn(files, path) ? files[path] : undefined;
          if (hash) return contents.get(hash);
          throw new StationError('not_found', `Device ${deviceId} has no file named ${path}.`);
        },
        async write(deviceId, path, content) {
          if (path.split('/').some((segment) => !/^(?!\.\.?$)[^\\:\p{Cc}]+$/u.test(segment))) {
            throw new StationError('invalid_input', `"${path}" is not a relative path to a file.`);
          }
          const hash = await contents.put(content);
          await active.changeDevice(deviceId, (device) => ({
            ...device,
            files: { ...device.files, [path]: hash },
          }));
        },
      };
    },
  });
}
