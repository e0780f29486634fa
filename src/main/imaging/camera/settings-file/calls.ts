import { FeatureTree } from '../../../../shared/features.ts';
import { Actors } from '../../../core/actors/actors.ts';
import type { StationBuilder } from '../../../core/extension.ts';
import { readSavedFile } from '../../../core/files/saved-file.ts';
import { Transfers } from '../../../core/files/transfers.ts';
import { GetOpenCamera } from '../messages.ts';
import { matchScript } from './match.ts';
import { previewSettings } from './preview.ts';
import { readScript } from './read.ts';
import { writePersistence } from './write.ts';

export function addSettingsFileCalls(station: StationBuilder): void {
  station.implement('cameras.previewSettings', {
    needs: { actors: Actors, transfers: Transfers },
    async handle({ actors, transfers, input: { deviceId, upload }, signal }) {
      const { name, path } = transfers.get(upload);
      const script = readScript(await readSavedFile(path, name), name);
      const camera = await actors.ask(GetOpenCamera, null, { deviceId, signal });
      const tree = new FeatureTree(await camera.tree());
      const match = matchScript(script, tree);
      const triggers = tree.allNames().filter((name) => name.startsWith('Trigger'));
      const { features } = await camera.read([...match.wanted.keys(), ...triggers]);
      return previewSettings(match, { tree, held: features, settings: camera.settings });
    },
  });

  station.implement('cameras.exportSettings', {
    needs: { actors: Actors },
    async handle({ actors, input: { deviceId }, signal }) {
      const camera = await actors.ask(GetOpenCamera, null, { deviceId, signal });
      const tree = new FeatureTree(await camera.tree());
      // Of a table, the tree names only the first entry. The recipe may set others.
      const names = [...tree.allNames(), ...tree.fold(camera.settings).keys()];
      return writePersistence(tree, (await camera.read(names)).features);
    },
  });
}
