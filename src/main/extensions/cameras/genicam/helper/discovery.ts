import { networkInterfaces } from 'node:os';
import type { FoundCamera } from '../../../../sdk.ts';
import type { Aravis } from './aravis.ts';
import { whyUnreachable } from './subnets.ts';

/** Broadcasts on every network, and takes about a second. */
export function discover({ list }: Aravis): FoundCamera[] {
  list.update();
  return Array.from({ length: list.count() }, (_, index) => {
    const address = list.address(index) ?? '';
    return {
      id: list.id(index) ?? '',
      vendor: list.vendor(index) ?? '',
      model: list.model(index) ?? '',
      serial: list.serial(index) ?? '',
      protocol: list.protocol(index) ?? '',
      physicalId: list.physicalId(index) ?? '',
      address,
      problem: whyUnreachable(address, networkInterfaces())?.text ?? null,
    };
  });
}
