import { Name } from '../../../shared/contract/recipes.ts';
import type { RecipeDevice, RecipeHeading } from '../model.ts';

type Exported = RecipeHeading & { devices: RecipeDevice[] };

/** The types of Pilatus and of its own extensions. An application may have more. */
const ITS_TYPES = /^(pilatus-|engineering-emulation-camera$|my_camera$)/;
const ITS_FILE_PATHS = /^([\w-]+\/)*[\w-]+\.[\w-]*$/;
/** Pilatus picks a feature's setter by the spelling of its number. */
const WHOLE_FLOAT =
  /(\["(?:ExposureTime|ExposureTimeAbs|Gain|Gamma|BlackLevel|AcquisitionFrameRate|TriggerDelay)",-?\d+)\]/g;

/** The nearest text that Pilatus takes as a name. */
function nameFor(text: string, fallback: string): string {
  const plain = text
    .normalize('NFKD')
    .replaceAll(/\p{Mark}/gu, '')
    .replaceAll(/[^\w. -]+/g, '_');
  const name = plain.slice(0, 30).trim();
  return Name.safeParse(text).data ?? (/[a-z\d]/i.test(name) ? name : fallback);
}

/** A recipe as Pilatus can read it, and what that costs. */
export function forPilatus(
  recipe: Exported,
  hasSecrets: (device: RecipeDevice) => boolean,
): { recipe: Exported; notices: string[] } {
  const notices: string[] = [];
  const note = (text: string): void => void notices.push(`${recipe.title}: ${text}`);
  if (recipe.title !== recipe.id)
    note(`Pilatus has no titles or numbers, and knows it as "${recipe.id}".`);

  const tags = recipe.tags.flatMap((tag) => {
    const name = nameFor(tag, '');
    if (name !== tag) note(`The tag "${tag}" ${name ? `becomes "${name}"` : 'is left out'}.`);
    return name || [];
  });
  const devices = recipe.devices.map((device, at) => {
    const name = nameFor(device.name, `device ${at + 1}`);
    if (name !== device.name) note(`The device "${device.name}" becomes "${name}".`);
    if (!ITS_TYPES.test(device.type)) {
      note(
        `Pilatus refuses the recipe unless it has been given the type ${device.type} of ${name}.`,
      );
    }
    if (hasSecrets(device)) note(`Pilatus cannot open the encrypted secret of ${name}.`);
    const { kept = [], lost = [] } = Object.groupBy(Object.entries(device.files), ([path]) =>
      ITS_FILE_PATHS.test(path) ? 'kept' : 'lost',
    );
    if (lost.length > 0) {
      const more = lost.length > 5 ? ` and ${lost.length - 5} more` : '';
      const paths = lost.slice(0, 5).map(([path]) => path);
      note(
        `Files of ${name} with names that Pilatus refuses are left out: ${paths.join(', ')}${more}.`,
      );
    }
    const params =
      device.type === 'pilatus-aravis'
        ? device.params.replaceAll(WHOLE_FLOAT, '$1.0]')
        : device.params;
    return { ...device, name, params, files: Object.fromEntries(kept) };
  });
  return { recipe: { ...recipe, tags: [...new Set(tags)], devices }, notices };
}
