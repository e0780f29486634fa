import { sameJson } from '../../shared/json.ts';

/**
 * JSON kept as text. Parsing would lose what Pilatus tells apart: `8000.0` from `8000`, integers
 * beyond 2^53, and the order of keys that look like numbers.
 */
export type JsonText = string;

export interface RecipeDevice {
  /** A UUID, unique across all recipes. */
  id: string;
  type: string;
  name: string;
  params: JsonText;
  /** Pilatus's `committed_params`: what its per-device restore returns to. */
  restoreParams?: JsonText;
  /** The SHA-256 of each of the device's files, by path. */
  files: Record<string, string>;
}

export interface RecipeHeading {
  id: string;
  title: string;
  number: number | null;
  tags: string[];
  /** RFC 3339, kept as it was given: Pilatus writes nanoseconds. */
  created: string;
}

export interface Recipe extends RecipeHeading {
  /** The last commit. */
  revision: number;
  committed: string;
  devices: RecipeDevice[];
  draft: RecipeDevice[] | null;
}

export interface Signature {
  author: string | null;
  note: string;
}

export function liveDevices({ draft, devices }: Recipe): RecipeDevice[] {
  return draft ?? devices;
}

export function sameDevices(a: RecipeDevice[], b: RecipeDevice[]): boolean {
  const byValue = (device: RecipeDevice): unknown => ({
    ...device,
    params: JSON.parse(device.params),
  });
  return sameJson(a.map(byValue), b.map(byValue));
}

const MAX_ID_LENGTH = 30;

/** An id that Pilatus takes too, made from a title in any script. */
export function suggestId(title: string, isTaken: (id: string) => boolean): string {
  const words = title
    .normalize('NFKD')
    .replaceAll(/\p{Mark}/gu, '')
    .toLowerCase()
    .match(/[a-z0-9]+/g);
  const stem = words?.join('-') ?? 'recipe';
  for (let count = 0; ; count++) {
    const suffix = count === 0 ? '' : `_${count}`;
    const id = stem.slice(0, MAX_ID_LENGTH - suffix.length) + suffix;
    if (!isTaken(id)) return id;
  }
}
