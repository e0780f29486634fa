import { BlockList, isIPv4 } from 'node:net';
import type { networkInterfaces } from 'node:os';
import { type Phrase, phrase } from '../../../../sdk-worker.ts';

type Interfaces = ReturnType<typeof networkInterfaces>;

interface Network {
  name: string;
  cidr: string;
}

function networksOf(interfaces: Interfaces): Network[] {
  return Object.entries(interfaces).flatMap(([name, entries = []]) =>
    entries.flatMap(({ family, cidr }) => (family === 'IPv4' && cidr ? [{ name, cidr }] : [])),
  );
}

export function networksWith(address: string, interfaces: Interfaces): Network[] {
  return networksOf(interfaces).filter(({ cidr }) => {
    const [base = '', bits] = cidr.split('/');
    const subnet = new BlockList();
    subnet.addSubnet(base, Number(bits));
    return subnet.check(address);
  });
}

/** Why a camera at this address cannot be reached through these interfaces, or null. */
export function whyUnreachable(address: string, interfaces: Interfaces): Phrase | null {
  if (!isIPv4(address)) return null;
  const networks = networksOf(interfaces);
  const matches = networksWith(address, interfaces);
  const list = (some: Network[]): Phrase => {
    const each = some.map((network) =>
      phrase('genicam.interface', '{name} has {cidr}', { ...network }),
    );
    if (each.length === 0) return phrase('genicam.no-interface', 'it has none');
    return each.reduce((first, next) => phrase('genicam.list', '{first}, {next}', { first, next }));
  };

  if (new Set(matches.map(({ name }) => name)).size > 1) {
    return phrase(
      'genicam.subnet-shared',
      '{address} is in the subnet of more than one interface ({interfaces}). Give each interface a subnet of its own.',
      { address, interfaces: list(matches) },
    );
  }
  if (matches.length > 0) return null;
  return phrase(
    'genicam.subnet-foreign',
    "{address} is in none of the station's subnets ({interfaces}). Give the camera and the interface that it is plugged into addresses in one subnet.",
    { address, interfaces: list(networks) },
  );
}
