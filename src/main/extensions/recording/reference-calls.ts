import { phrase, type StationBuilder, StationError } from '../../sdk.ts';
import { Recipes } from '../../unstable.ts';
import { References } from './references.ts';

export function addReferenceCalls(station: StationBuilder): void {
  station.implement('references.thumbnail', {
    needs: { references: References, recipes: Recipes },
    async handle({ references, recipes, input }) {
      for (const { device } of recipes.devices(input.id)) {
        const jpeg = await references.thumbnail(device.id);
        if (jpeg) return { jpeg: jpeg.toString('base64') };
      }
      return null;
    },
    watch: ({ references }, changed) => references.changed.on(changed),
  });
  station.implement('references.get', {
    needs: { references: References },
    handle: async ({ references, input }) => (await references.inUse(input.deviceId)) ?? null,
    watch: ({ references }, changed) => references.changed.on(changed),
  });
  station.implement('references.list', {
    needs: { references: References },
    handle: ({ references, input }) => references.list(input.deviceId),
    watch: ({ references }, changed) => references.changed.on(changed),
  });
  station.implement('references.image', {
    needs: { references: References },
    handle: ({ references, input }) => references.image(input.deviceId, input.number),
  });
  station.implement('references.take', {
    needs: { references: References, recipes: Recipes },
    async handle({ references, recipes, input, audit }) {
      const { recipe, device } = recipes.device(input.deviceId);
      audit({ target: `${recipe.title}: ${device.name}` });
      if (recipe.hasDraft) {
        throw new StationError(
          'draft_open',
          phrase(
            'reference.needs-revision',
            'Commit or discard the draft first, since a reference image belongs to a revision.',
          ),
        );
      }
      if (input.number !== undefined) {
        return references.useAgain(device.id, input.number, recipe.revision);
      }
      if (await references.take(device.id, recipe.revision)) return;
      throw new StationError(
        'unavailable',
        phrase('reference.no-live-image', '{name} has no live image.', { name: device.name }),
      );
    },
  });
}
