import { Name } from '../../../shared/contract/recipes.ts';
import { type Phrase, phrase } from '../../../shared/phrase.ts';
import type { RecipeDevice, RecipeHeading } from '../model.ts';
import { firstOf } from './first-of.ts';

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
): { recipe: Exported; notices: Phrase[] } {
  const notices: Phrase[] = [];
  const note = (text: Phrase): void => void notices.push(noteOn(recipe.title, text));
  if (recipe.title !== recipe.id)
    note(
      phrase('export.no-title', 'Pilatus has no titles or numbers, and knows it as "{id}".', {
        id: recipe.id,
      }),
    );

  const tags = recipe.tags.flatMap((tag) => {
    const name = nameFor(tag, '');
    if (name !== tag)
      note(
        name
          ? phrase('export.tag-renamed', 'The tag "{tag}" becomes "{name}".', { tag, name })
          : phrase('export.tag-left-out', 'The tag "{tag}" is left out.', { tag }),
      );
    return name || [];
  });
  const devices = recipe.devices.map((device, at) => {
    const name = nameFor(device.name, `device ${at + 1}`);
    if (name !== device.name)
      note(
        phrase('export.device-renamed', 'The device "{device}" becomes "{name}".', {
          device: device.name,
          name,
        }),
      );
    if (!ITS_TYPES.test(device.type)) {
      note(
        phrase(
          'export.foreign-type',
          'Pilatus refuses the recipe unless it has been given the type {type} of {name}.',
          { type: device.type, name },
        ),
      );
    }
    if (hasSecrets(device))
      note(
        phrase('export.secret', 'Pilatus cannot open the encrypted secret of {name}.', { name }),
      );
    const { kept = [], lost = [] } = Object.groupBy(Object.entries(device.files), ([path]) =>
      ITS_FILE_PATHS.test(path) ? 'kept' : 'lost',
    );
    if (lost.length > 0) {
      const paths = firstOf(
        lost.map(([path]) => path),
        5,
      );
      note(
        phrase(
          'export.files-left-out',
          'Files of {name} with names that Pilatus refuses are left out: {paths}.',
          { name, paths },
        ),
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

export function noteOn(title: string, note: Phrase): Phrase {
  return phrase('export.note', '{title}: {note}', { title, note });
}
