import { StationError } from '../../shared/errors.ts';
import { sameJson } from '../../shared/json.ts';
import { phrase } from '../../shared/phrase.ts';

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
  version: number;
  /** The last commit. */
  revision: number;
  committed: string;
  devices: RecipeDevice[];
  draft: RecipeDevice[] | null;
  /** Whether its draft stays away from the running devices until it is committed. */
  heldBack: boolean;
}

export interface Signature {
  author: string | null;
  note: string;
}

/** The devices that an edit starts from. */
export function liveDevices({ draft, devices }: Recipe): RecipeDevice[] {
  return draft ?? devices;
}

/** The devices that run while it is the active recipe. */
export function runningDevices(recipe: Recipe): RecipeDevice[] {
  return recipe.heldBack ? recipe.devices : liveDevices(recipe);
}

export function expectVersion(recipe: Recipe, version: number | undefined): Recipe {
  if (version === undefined || version === recipe.version) return recipe;
  const text = phrase(
    'recipe.changed-meanwhile',
    '"{title}" has been changed by someone else meanwhile, so this was not done. Look at it again.',
    { title: recipe.title },
  );
  throw new StationError('conflict', text);
}

export function sameDevices(a: RecipeDevice[], b: RecipeDevice[]): boolean {
  const byValue = (device: RecipeDevice): unknown => ({
    ...device,
    params: JSON.parse(device.params),
  });
  return sameJson(a.map(byValue), b.map(byValue));
}

/** Whether the device is among these too, whatever its name and files are there. */
export function hasSameParamsIn(devices: RecipeDevice[], { id, params }: RecipeDevice): boolean {
  return devices.some(
    (other) => other.id === id && sameJson(JSON.parse(other.params), JSON.parse(params)),
  );
}

const MAX_ID_LENGTH = 30;

/** An id that Pilatus takes too, made from a title in any script. */
export function suggestId(title: string, isTaken: (id: string) => boolean): string {
  const words = title
    .normalize('NFKD')
    .replaceAll(/\p{Mark}/gu, '')
    .toLowerCase()
    .match(/[a-z0-9]+/g);
  return nextId((words?.join('-') ?? 'recipe').slice(0, MAX_ID_LENGTH), isTaken);
}

/** The id if it is free, else counted on as Pilatus does: `box` gives `box_1`, `box_7` gives `box_8`. */
export function nextId(wanted: string, isTaken: (id: string) => boolean): string {
  const [, stem = wanted, from = 0] = /^(.*)_(\d{1,9})$/.exec(wanted) ?? [];
  let id = wanted;
  for (let count = Number(from) + 1; isTaken(id); count++) {
    id = `${stem.slice(0, MAX_ID_LENGTH - `_${count}`.length)}_${count}`;
  }
  return id;
}
