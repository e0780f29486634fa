import { cameraType, defineExtension, type Json, type Resolved, reasonOf } from '../../../sdk.ts';
import {
  Codecs,
  type DeviceUse,
  examineCamera,
  type FoundCamera,
  grabFrame,
  HardwareCheck,
  Recipes,
  RootContainer,
  valueAt,
  Workers,
} from '../../../unstable.ts';
import { genicamCamera as backend, pilatusCamera } from './backends.ts';
import { startHelper } from './connection.ts';
import { GenicamOptions, paramsFor } from './params.ts';
import { replacing, usesOf } from './replacement.ts';

const searching = { workers: Workers, options: GenicamOptions.fixed };

async function discover({ workers, options }: Resolved<typeof searching>): Promise<FoundCamera[]> {
  const helper = startHelper(workers);
  try {
    return await helper.run('discover', options.value);
  } finally {
    await helper.stop();
  }
}

function lackingCamera(params: Json, found: FoundCamera[]): string | null {
  const wanted = ['serial', 'address', 'identifier']
    .map((key) => valueAt(params, [key]))
    .find(Boolean);
  // Aravis also knows a camera as Vendor-Serial and Vendor-Model-Serial.
  const answers = ({ id, serial, address, physicalId }: FoundCamera): boolean =>
    !wanted ||
    [id, serial, address, physicalId].includes(String(wanted)) ||
    String(wanted).endsWith(`-${serial}`);
  if (found.some(answers)) return null;
  return wanted ? `The camera ${wanted} was not found here.` : 'No camera was found here.';
}

function listed({ recipe, device }: DeviceUse): Record<'recipeId' | 'title' | 'device', string> {
  return { recipeId: recipe.id, title: recipe.title, device: device.name };
}

export default defineExtension('genicam', (station) => {
  station.options(GenicamOptions);
  station.device(cameraType(backend));
  station.device(cameraType(pilatusCamera));
  station.implement('cameras.discover', { needs: searching, handle: discover });

  station.contribute(HardwareCheck, {
    needs: searching,
    create: (parts): HardwareCheck => ({
      types: [backend.type, pilatusCamera.type],
      lacking: (devices) =>
        discover(parts).then(
          (found) => devices.map(({ params }) => lackingCamera(params, found)),
          (error: unknown) => devices.map(() => reasonOf(error)),
        ),
    }),
  });

  station.implement('cameras.examine', {
    needs: { services: RootContainer },
    handle: ({ services, input, signal }) =>
      examineCamera({ backend, params: paramsFor(input.camera), services, signal }),
  });
  station.implement('cameras.grab', {
    needs: { services: RootContainer, codecs: Codecs },
    async handle({ services, codecs, input: { camera, features }, signal }) {
      const frame = await grabFrame(
        { backend, params: paramsFor(camera), services, signal },
        features,
      );
      const png = await codecs.encodePng(frame.image).finally(() => frame.release());
      return png as Uint8Array<ArrayBuffer>;
    },
  });

  station.implement('cameras.uses', {
    needs: { recipes: Recipes },
    handle: ({ recipes, input }) => usesOf(recipes, input.deviceId).map(listed),
  });
  station.implement('cameras.replace', {
    needs: { recipes: Recipes, ...searching },
    async handle(context) {
      const { recipes, input, caller, audit } = context;
      const uses = usesOf(recipes, input.deviceId);
      const { device } = recipes.device(input.deviceId);
      const change = await replacing(device, input.camera, uses, () => discover(context));
      const note = `Camera replaced by ${input.camera}`;
      audit({ target: device.name });
      audit(await recipes.changeAll(change, { author: caller.user, note }));
      return uses.map(listed);
    },
  });
});
