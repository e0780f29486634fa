import {
  all,
  CameraFinder,
  Codecs,
  type Json,
  phrase,
  type StationBuilder,
  StationError,
} from '../../sdk.ts';
import {
  type DeviceUse,
  examineCamera,
  grabFrame,
  type ParamChange,
  Recipes,
  RootContainer,
} from '../../unstable.ts';

const finders = all(CameraFinder);

/** The calls that find, examine and replace cameras, for whichever extensions can find any. */
export function addCameraSearch(station: StationBuilder): void {
  station.implement('cameras.discover', {
    needs: { finders },
    handle: async ({ finders }) =>
      (await Promise.all(finders.map((finder) => finder.discover()))).flat(),
  });

  station.implement('cameras.examine', {
    needs: { finders, services: RootContainer },
    handle: async ({ finders, services, input, signal }) =>
      examineCamera({ ...(await wayTo(input.camera, finders)), services, signal }),
  });

  station.implement('cameras.grab', {
    needs: { finders, services: RootContainer, codecs: Codecs },
    async handle({ finders, services, codecs, input, signal }) {
      const way = await wayTo(input.camera, finders);
      const frame = await grabFrame({ ...way, services, signal }, input.features);
      const png = await codecs.encodePng(frame.image).finally(() => frame.release());
      return png as Uint8Array<ArrayBuffer>;
    },
  });

  station.implement('cameras.uses', {
    needs: { finders, recipes: Recipes },
    handle: ({ finders, recipes, input }) =>
      cameraOf(input.deviceId, recipes, finders).uses.map(listed),
  });

  station.implement('cameras.replace', {
    needs: { finders, recipes: Recipes },
    async handle({ finders, recipes, input, caller, audit }) {
      const { device, finder, uses, hasIt } = cameraOf(input.deviceId, recipes, finders);
      const changes = new Map<string, ParamChange[]>();
      for (const type of new Set(uses.map((use) => use.device.type))) {
        changes.set(type, changesTo(await finder.address(input.camera, type)));
      }
      const signature = { author: caller.user, note: `Camera replaced by ${input.camera}` };
      const change = (other: Device): ParamChange[] =>
        hasIt(other) ? (changes.get(other.type) ?? []) : [];
      audit({ target: device.name });
      audit(await recipes.changeAll(change, signature));
      return uses.map(listed);
    },
  });
}

type Device = DeviceUse['device'];

/** A camera that nobody finds may still answer at its address, so the first finder gets to try. */
async function wayTo(
  camera: string,
  finders: CameraFinder[],
): Promise<{ backend: CameraFinder['backends'][0]; params: unknown }> {
  const finder = (finders.length > 1 && (await whoFinds(camera, finders))) || finders[0];
  if (!finder) {
    throw new StationError(
      'not_found',
      phrase('camera-search.no-finder', 'No extension of this station can search for cameras.'),
    );
  }
  const [backend] = finder.backends;
  return { backend, params: backend.params.parse(await finder.address(camera, backend.type)) };
}

async function whoFinds(
  camera: string,
  finders: CameraFinder[],
): Promise<CameraFinder | undefined> {
  for (const finder of finders) {
    const found = await finder.discover().catch(() => []);
    if (found.some(({ serial, address }) => camera === serial || camera === address)) return finder;
  }
  return undefined;
}

/** The camera of a device, and where else it is used. */
function cameraOf(
  deviceId: string,
  recipes: Recipes,
  finders: CameraFinder[],
): { device: Device; finder: CameraFinder; uses: DeviceUse[]; hasIt(other: Device): boolean } {
  const finderOf = ({ type }: Device): CameraFinder | undefined =>
    finders.find(({ backends }) => backends.some((backend) => backend.type === type));
  const { device } = recipes.device(deviceId);
  const finder = finderOf(device);
  if (!finder) {
    throw new StationError(
      'conflict',
      phrase('camera-search.not-replaceable', '{device} is no GigE Vision or USB3 Vision camera.', {
        device: device.name,
      }),
    );
  }
  const hasIt = (other: Device): boolean =>
    other.id === device.id || (finderOf(other) === finder && finder.isSameCamera(other, device));
  return { device, finder, hasIt, uses: recipes.devices().filter((use) => hasIt(use.device)) };
}

function changesTo(params: Record<string, Json | undefined>): ParamChange[] {
  return Object.entries(params).map(([key, value]) =>
    value === undefined ? { path: [key] } : { path: [key], value },
  );
}

function listed({ recipe, device }: DeviceUse): Record<'recipeId' | 'title' | 'device', string> {
  return { recipeId: recipe.id, title: recipe.title, device: device.name };
}
