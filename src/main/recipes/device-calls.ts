import type { DeviceTypeInfo } from '../../shared/contract/devices.ts';
import { type DeviceType, DeviceTypes } from '../core/actors/device.ts';
import { Runtime } from '../core/actors/runtime.ts';
import type { StationBuilder } from '../core/extension.ts';
import { schemaOf } from './params-schema.ts';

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
}
