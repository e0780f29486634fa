import fc from 'fast-check';
import { expect, test } from 'vitest';
import { FrameIds } from './frame-ids.ts';
import { whyUnreachable } from './subnets.ts';

test('frames that never came are counted once, also where the ids start again', () => {
  const fates = fc.array(fc.constantFrom('whole', 'damaged', 'missed'), { maxLength: 60 });
  fc.assert(
    fc.property(fc.integer({ min: 65_480, max: 65_535 }), fates, (first, between) => {
      const ids = new FrameIds();
      const counted = ['whole', ...between, 'whole'].map((fate, at) => {
        if (fate === 'missed') return 0;
        return ids.note(fate === 'whole' ? ((first - 1 + at) % 65_535) + 1 : null);
      });
      expect(counted.reduce((a, b) => a + b)).toBe(between.filter((f) => f === 'missed').length);
    }),
  );
});

test('the interface or subnet at fault is named', () => {
  const at = (cidr) => [{ family: 'IPv4', cidr }];
  const one = { eth0: at('10.0.0.5/24'), eth1: at('192.168.1.1/24') };
  expect(whyUnreachable('192.168.1.20', one)).toBeNull();
  expect(whyUnreachable('169.254.3.4', one)).toContain(
    'eth0 has 10.0.0.5/24, eth1 has 192.168.1.1/24',
  );
  expect(whyUnreachable('10.0.0.9', { ...one, wlan0: at('10.0.7.1/16') })).toContain(
    'more than one interface (eth0 has 10.0.0.5/24, wlan0 has 10.0.7.1/16)',
  );
});
