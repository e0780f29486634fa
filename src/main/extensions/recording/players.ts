import { type DeviceType, type StationBuilder, z } from '../../sdk.ts';
import { Collections, DeviceTypes, Recipes, type StoredDevice, valueAt } from '../../unstable.ts';
import { collectionPlayedBy, EMULATION_TYPES } from './emulation-camera.ts';

/** The values of those params for which a form offers the station's collections. */
function collectionsChosenIn({ params }: StoredDevice, type: DeviceType | undefined): unknown[] {
  const fields = type?.params instanceof z.ZodObject ? type.params.shape : {};
  return Object.entries<z.ZodType>(fields)
    .filter(([, field]) => field.meta()?.control === 'collection')
    .map(([key]) => valueAt(params, [key]));
}

export function addPlayers(station: StationBuilder): void {
  station.implement('collections.players', {
    needs: { collections: Collections, recipes: Recipes, types: DeviceTypes },
    async handle({ collections, recipes, types, input: { name } }) {
      const [first] = await collections.names();
      const plays = (device: StoredDevice): boolean =>
        EMULATION_TYPES.includes(device.type)
          ? collectionPlayedBy(device.params, first) === name
          : collectionsChosenIn(device, types.get(device.type)).includes(name);
      const titles = new Map(
        [...recipes.devices(undefined, 'committed'), ...recipes.devices()]
          .filter(({ device }) => plays(device))
          .map(({ recipe }) => [recipe.id, recipe.title]),
      );
      return [...titles].map(([id, title]) => ({ id, title }));
    },
    watch: ({ recipes }, changed) => recipes.onChange(changed),
  });
}
