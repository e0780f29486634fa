import { expect, test } from 'vitest';
import { whyUnreachable } from './subnets.ts';

test('the interface or subnet at fault is named', () => {
  const at = (cidr) => [{ family: 'IPv4', cidr }];
  const one = { eth0: at('10.0.0.5/24'), eth1: at('192.168.1.1/24') };
  expect(whyUnreachable('192.168.1.20', one)).toBeNull();
  expect(whyUnreachable('169.254.3.4', one).text).toContain(
    'eth0 has 10.0.0.5/24, eth1 has 192.168.1.1/24',
  );
  expect(whyUnreachable('10.0.0.9', { ...one, wlan0: at('10.0.7.1/16') }).text).toContain(
    'more than one interface (eth0 has 10.0.0.5/24, wlan0 has 10.0.7.1/16)',
  );
});
