import { BuiltDeviceType, DeviceTypes } from './actors/device.ts';
import { Endpoints } from './calls/implementation.ts';
import { collectContributions, defineExtension, type Extension } from './extension.ts';
import type { HostedService } from './hosted.ts';
import { Container } from './services/container.ts';
import { buildGraph, type Registration } from './services/graph.ts';
import { all, type Needs, token } from './services/token.ts';

/** For the few services that open scopes. */
export const RootContainer = token<Container>('RootContainer');

export interface Assembly {
  container: Container;
  hosted: HostedService<Needs>[];
  services: Registration[];
}

/** Joins extensions into one set of services. Throws a `WiringError` before anything is built. */
export function assemble(extensions: readonly Extension[]): Assembly {
  const registry = defineExtension('registry', (station) => {
    station.service(RootContainer, { create: () => container });
    station.service(DeviceTypes, {
      needs: { built: all(BuiltDeviceType) },
      create: ({ built }) => new Map([...deviceTypes, ...built].map((type) => [type.type, type])),
    });
    station.service(Endpoints, { create: () => endpoints });
  });
  const { services, deviceTypes, endpoints, hosted } = collectContributions([
    registry,
    ...extensions,
  ]);
  const graph = buildGraph(services, [
    ...hosted.map(({ name, needs = {} }) => ({ name, needs, scoped: false })),
    ...endpoints.map(({ name, implementation: { needs = {} } }) => ({ name, needs, scoped: true })),
  ]);
  const container: Container = new Container(graph);
  return { container, hosted, services };
}
