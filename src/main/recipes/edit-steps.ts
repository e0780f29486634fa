import { StationError } from '../../shared/errors.ts';
import { isObject, type Json, sameJson, valueAt } from '../../shared/json.ts';
import { phrase } from '../../shared/phrase.ts';
import { type DeviceFollower, followed } from './followers.ts';
import { type RecipeDevice, sameDevices } from './model.ts';
import { applyChanges } from './params-text.ts';

interface Edit {
  from: RecipeDevice;
  to: RecipeDevice;
}

interface NotedEdit extends Edit {
  /** The recipe's devices when it was made. */
  among: RecipeDevice[];
}

/** Of all panels together. */
const MOST_STEPS = 1000;

const FORGOTTEN = phrase(
  'recipe.step-forgotten',
  'That step can no longer be undone or redone. The station keeps only the latest steps, and none over a restart.',
);
const OVERTAKEN = phrase(
  'recipe.step-overtaken',
  'That step can no longer be undone or redone, because the same setting has been changed again since. Nothing was changed.',
);

/** The places at which two values differ. A list counts as one value, since its items can move. */
function differingPaths(a: unknown, b: unknown, path: string[] = []): string[][] {
  if (sameJson(a, b)) return [];
  if (!isObject(a) || !isObject(b)) return [path];
  return Object.keys({ ...a, ...b }).flatMap((key) =>
    differingPaths(valueAt(a, [key]), valueAt(b, [key]), [...path, key]),
  );
}

/** Does to a JSON text what turned `from` into `to`. Throws unless it is like `from` in those places. */
function carriedOver(text: string, from: Json, to: Json): string {
  const now: Json = JSON.parse(text);
  const paths = differingPaths(from, to);
  const isUntouched = (path: string[]): boolean =>
    sameJson(valueAt(now, path), valueAt(from, path)) &&
    (path.length === 0 || isObject(valueAt(now, path.slice(0, -1))));
  if (!paths.every(isUntouched)) throw new StationError('conflict', OVERTAKEN);
  return applyChanges(
    text,
    paths.map((path) => ({ path, value: valueAt(to, path) })),
  );
}

/** The device with this edit made on it, and all else left as it is now. */
function withEdit(device: RecipeDevice, { from, to }: Edit): RecipeDevice {
  const params = carriedOver(device.params, JSON.parse(from.params), JSON.parse(to.params));
  const rest = ({ name, files }: RecipeDevice): Json => ({ name, files });
  const { name, files } = JSON.parse(
    carriedOver(JSON.stringify(rest(device)), rest(from), rest(to)),
  );
  return { ...device, params, name, files };
}

const replaced = (devices: RecipeDevice[], device: RecipeDevice): RecipeDevice[] =>
  devices.map((other) => (other.id === device.id ? device : other));

/**
 * What the latest steps did to their devices. A step holds only the edits that named it, so taking
 * it back never takes back what someone else did before, between or after them.
 */
export class EditSteps {
  /** By device and step, the oldest first. */
  readonly #steps = new Map<string, NotedEdit[]>();
  readonly #followers: DeviceFollower[];

  constructor(followers: DeviceFollower[]) {
    this.#followers = followers;
  }

  note(step: string, { from, to, among }: NotedEdit): void {
    const key = `${from.id} ${step}`;
    const edits = this.#steps.get(key) ?? [];
    const last = edits.at(-1);
    // The many edits of a drag are kept as one.
    if (last && sameDevices(replaced(last.among, last.to), among)) last.to = to;
    else edits.push({ from, to, among });
    this.#steps.set(key, edits);
    const [oldest = ''] = this.#steps.keys();
    if (this.#steps.size > MOST_STEPS) this.#steps.delete(oldest);
  }

  async undone(step: string, device: RecipeDevice, now: RecipeDevice[]): Promise<RecipeDevice> {
    const edits = await this.#editsOf(step, device, now);
    return edits.map(({ from, to }) => ({ from: to, to: from })).reduceRight(withEdit, device);
  }

  async redone(step: string, device: RecipeDevice, now: RecipeDevice[]): Promise<RecipeDevice> {
    return (await this.#editsOf(step, device, now)).reduce(withEdit, device);
  }

  /** As they would be made among the devices of `now`: a scale, say, in the camera's present pixels. */
  async #editsOf(step: string, { id }: RecipeDevice, now: RecipeDevice[]): Promise<Edit[]> {
    const edits = this.#steps.get(`${id} ${step}`);
    if (!edits) throw new StationError('conflict', FORGOTTEN);
    const updated = async (device: RecipeDevice, among: RecipeDevice[]): Promise<RecipeDevice> => {
      const devices = await followed(
        this.#followers,
        replaced(among, device),
        replaced(now, device),
      );
      return devices.find((other) => other.id === id) ?? device;
    };
    return Promise.all(
      edits.map(async ({ from, to, among }) => ({
        from: await updated(from, among),
        to: await updated(to, among),
      })),
    );
  }
}
