import type { Site } from '../sites.ts';

/* An example's key is its image's fingerprint, followed by the numbers of its part and its place. */

export const numbersOf = ({ choices }: Site): number[] => choices.map(({ number }) => number);

export const keyAt = (fingerprint: string, site: Site): string =>
  [fingerprint, ...numbersOf(site)].join('-');

export const fingerprintIn = (key: string): string => key.split('-')[0] as string;
