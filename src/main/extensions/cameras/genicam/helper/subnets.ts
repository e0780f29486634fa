import { BlockList, isIPv4 } from 'node:net';
import type { networkInterfaces } from 'node:os';

/** Why a camera at this address cannot be reached through these interfaces, or null. */
export function whyUnreachable(
  address: string,
  interfaces: ReturnType<typeof networkInterfaces>,
): string | null {
  if (!isIPv4(address)) return null;
  const networks = Object.entries(interfaces).flatMap(([name, entries = []]) =>
    entries.flatMap(({ family, cidr }) => (family === 'IPv4' && cidr ? [{ name, cidr }] : [])),
  );
  const matches = networks.filter(({ cidr }) => {
    const [base = '', bits] = cidr.split('/');
    const subnet = new BlockList();
    subnet.addSubnet(base, Number(bits));
    return subnet.check(address);
  });
  const list = (some: typeof networks): string =>
    some.map(({ name, cidr }) => `${name} has ${cidr}`).join(', ') || 'it has none';

  if (new Set(matches.map(({ name }) => name)).size > 1) {
    const fault = `${address} is in the subnet of more than one interface (${list(matches)}).`;
    return `${fault} Give each interface a subnet of its own.`;
  }
  if (matches.length > 0) return null;
  const fault = `${address} is in none of the station's subnets (${list(networks)}).`;
  return `${fault} Give the camera and the interface that it is plugged into addresses in one subnet.`;
}
