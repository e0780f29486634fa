import { defineExtension, Environment } from '../../sdk.ts';
import { EarlierStation, LoopbackFallback, RawRoutes } from '../../unstable.ts';
import { isPilatusFolder, readPilatusFolder } from './data-folder.ts';
import { emulationRoutes } from './emulation-routes.ts';
import { fileRoutes } from './file-routes.ts';
import { imageRoutes } from './image-routes.ts';
import { importSocket } from './import-socket.ts';
import { needs } from './parts.ts';
import { recipeRoutes } from './recipe-routes.ts';
import { stationRoutes } from './station-routes.ts';

const groups = [
  recipeRoutes,
  importSocket,
  fileRoutes,
  imageRoutes,
  emulationRoutes,
  stationRoutes,
];

export default defineExtension('pilatus', (station) => {
  station.contribute(EarlierStation, {
    needs: { environment: Environment },
    create: ({ environment }) => ({ read: () => readPilatusFolder(environment.dataFolder) }),
  });
  station.contribute(LoopbackFallback, {
    needs: { environment: Environment },
    create: ({ environment }) => isPilatusFolder(environment.dataFolder),
  });
  station.contribute(RawRoutes, {
    needs,
    create: (parts) => groups.flatMap((routes) => routes(parts)),
  });
});
